// Builds the panels and connects the keys, the buttons, the slider and the address, whose #7 selects step 7.
const data = JSON.parse(byId("data").textContent);
const translation = byId("translation"); // a checkbox, if there is a second listing
let trace, panels;

// The playground shows this page in a frame, which has no address. It keeps the step, and gives it back as the frame's name.
const framed = parent !== window;
const tellFramer = message => framed && parent.postMessage(message, "*");

function build() {
  const shown = translation?.checked === false ? untranslated(data) : data;
  document.body.classList.toggle("paired", translation?.checked === true);
  trace = new Trace(shown);
  byId("listings").replaceChildren();
  panels = (shown.listings ?? []).map((listing, i) => new ListingPanel(trace, listing, i));
  panels.push(new LanePanel(trace, show));
  if (trace.finding) panels.push(new FindingPanel(trace, show));
}

function show(number) {
  trace.seek(number);
  const grouped = byId("group").checked, total = trace.steps.length;
  drawValues(trace, grouped); // first, because its height decides that of the others
  for (const panel of panels) panel.draw(grouped);
  drawCaption(trace);
  byId("slider").value = trace.now;
  byId("count").value = `step ${trace.now} of ${total}`;
  byId("first").disabled = byId("back").disabled = trace.now === 0;
  byId("last").disabled = trace.atEnd;
  byId("forward").disabled = trace.following > total;
  tellFramer({ step: trace.now });
}

const first = () => show(0);
const last = () => show(trace.steps.length);
const back = () => show(trace.now - 1);
const forward = () => show(trace.following);
const redraw = () => show(trace.now);
const followAddress = () => show(parseInt(location.hash.slice(1) || (framed && window.name), 10) || 0);

// A presenter's remote sends PageUp and PageDown.
const actions = new Map(Object.entries({
  ArrowLeft: back, ArrowUp: back, PageUp: back, k: back,
  ArrowRight: forward, ArrowDown: forward, PageDown: forward, j: forward,
  Home: first, End: last,
  p: () => show(trace.nextChange(-1)),
  n: () => show(trace.nextChange(+1)),
  g: () => byId("group").click(),
  ...framed && { Escape: () => tellFramer({ leaves: true }) },
}));

document.addEventListener("keydown", event => {
  const action = actions.get(event.key);
  if (!action || event.ctrlKey || event.metaKey || event.altKey || trace.steps.length === 0) return;
  event.preventDefault();
  action();
});
for (const [id, action] of Object.entries({ first, back, forward, last })) byId(id).addEventListener("click", action);
byId("slider").addEventListener("input", event => show(event.target.valueAsNumber));
byId("group").addEventListener("change", redraw);
translation?.addEventListener("change", () => {
  const { now } = trace;
  build();
  show(now);
});
addEventListener("resize", redraw);
addEventListener("hashchange", followAddress);

build();
const mostUngrouped = 6;
byId("group").checked = trace.threads.length > mostUngrouped;
byId("slider").max = trace.steps.length;
followAddress();
