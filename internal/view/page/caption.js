// The current step in words.
function drawCaption(trace) {
  const step = trace.current;
  if (!step) {
    byId("caption").replaceChildren("The initial state. Each thread is shown beside the statement that it executes next.");
    return;
  }
  const say = (words, kind) => words ? element("span", kind, `${words[0].toUpperCase()}${words.slice(1)}. `) : "";
  const reached = threadNames([...step.reached].sort((a, b) => a - b).map(id => trace.threads[id]));
  const statement = element("span", "", fullChip([trace.threads[step.thread]]), " ", element("code", "", step.text),
    step.beside ? element("code", "meaning", `⟶ ${step.beside}`) : "");
  const outcome = element("span", "outcome",
    step.fails ? say(step.note || "this assertion fails", "failure") : say(step.note),
    say(step.starts.length > 0 && `starts ${threadNames(step.starts)}`),
    say(step.reads.length > 0 && `reads ${describeChanges(trace, step.reads).join(", ")}`),
    say(step.own.length > 0 && `sets ${describeChanges(trace, step.own).join(", ")}`),
    say(reached ? `${step.broadcast ? "the broadcast" : "it also"} changes ${reached}` : step.broadcast && "the broadcast changes no other thread", "broadcast"),
    say(trace.atEnd && trace.finding && (trace.inLoop(step) ? `the loop goes on with step ${trace.following}` : trace.finding.title), "failure"));
  for (const line of [statement, outcome]) line.title = line.textContent;
  byId("caption").replaceChildren(statement, outcome);
}
