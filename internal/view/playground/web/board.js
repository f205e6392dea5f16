// Draws a state of the scheduler: the variables, a button for each thread, the open choices and the steps so far.
import { coloured, element } from "./shared.js";

const outlooks = { ready: "", chooses: "has a choice", fails: "will fail", waits: "waits", ended: "has ended" };
const mostSeats = 100, mostBindings = 200, mostPast = 200;

const chip = (id, name) => coloured(element("span", "chip", name), [{ id }]);
const heading = words => element("h2", "", words);

// Draws some of many things, and says how many are left out.
const some = (all, most, draw) => [...all.slice(0, most).map(draw), ...all.length > most ? [element("span", "faint", `and ${all.length - most} more`)] : []];

const bindings = all => some(all, mostBindings, ({ text, changed }) => element("code", changed ? "binding changed" : "binding", text));

export function drawBoard(board, user) {
  const { starts, shared, threads, finding, refusal, past = [] } = board;
  return [
    ...starts && past.length === 0 ? [heading("Values to start with"), drawStarts(starts, user)] : [],
    ...shared ? [heading("Shared variables"), element("div", "", ...bindings(shared))] : [],
    ...finding ? [drawFinding(finding)] : [],
    heading(finding ? "Threads" : "Who goes next?"),
    ...some(threads, mostSeats, seat => element("div", "", drawSeat(seat, finding, user), ...seat.thread === user.asking ? [drawPrompts(board.prompts, user)] : [])),
    ...refusal && !finding ? [element("div", "card unknown", refusal)] : [],
    ...past.length > 0 ? [heading("Steps, the latest first"), drawPast(past)] : [],
  ];
}

const drawFinding = ({ title, lines }) =>
  element("div", "card unsafe", element("p", "summary", element("strong", "", title)), element("pre", "", lines.join("\n").trim()));

function drawSeat({ thread, who, line, statement, locals, outlook, why = [] }, finding, user) {
  const isStill = outlook === "waits" || outlook === "ended", canMove = !finding && !isStill;
  const button = coloured(element("button", `seat ${outlook}`,
    element("span", "heading", chip(thread, who), ...line ? [element("code", "", element("span", "faint", `${line}: `), statement)] : [],
      element("span", "outlook", canMove || isStill ? outlooks[outlook] : "", ...canMove && thread <= 9 ? [element("kbd", "", thread)] : [])),
    ...locals ? [element("span", "", ...bindings(locals))] : [],
    ...why.map(reason => element("span", "why", reason))), [{ id: thread }]);
  Object.assign(button, { id: `seat-${thread}`, ariaDisabled: !canMove });
  if (canMove) button.addEventListener("click", () => user.onMove(thread));
  return button;
}

const wording = (name, { answer, meaning }) => meaning ?? `${name} = ${answer}`;

function field({ name, options, range }, value) {
  const input = options ? element("select", "", ...options.map(option => new Option(option.meaning ?? option.answer, option.answer))) : element("input");
  Object.assign(input, { name, value, id: `field-${name}` });
  return element("label", "", element("code", "", name), range ? ` in ${range} ` : " ", input);
}

function drawStarts(starts, user) {
  const row = element("div", "row", ...some(starts, mostBindings, prompt => field(prompt, Object.hasOwn(user.start, prompt.name) ? user.start[prompt.name] : prompt.usual)));
  row.addEventListener("change", ({ target }) => user.onStart({ ...user.start, [target.name]: target.value.trim() }));
  return row;
}

function drawPrompts(prompts, user) {
  const [first] = prompts;
  if (prompts.length === 1 && first.options) {
    return element("div", "card prompts row", ...first.options.map(option => {
      const button = element("button", "", wording(first.name, option));
      button.addEventListener("click", () => user.onAnswer([option.answer]));
      return button;
    }));
  }
  const form = element("form", "card prompts row", ...some(prompts, mostBindings, prompt => field(prompt, prompt.usual)), element("button", "primary", "Step"));
  form.addEventListener("submit", event => {
    event.preventDefault();
    const fields = form.querySelectorAll("input, select");
    user.onAnswer(prompts.map((prompt, i) => fields[i]?.value.trim() ?? prompt.usual));
  });
  return form;
}

function drawPast(past) {
  const items = past.slice(-mostPast).reverse().map(({ thread, who, line, statement, effects = "" }) =>
    element("li", "", chip(thread, who), " ", element("code", "", element("span", "faint", `${line}: `), statement), " ", element("code", "faint", effects)));
  return Object.assign(element("ol", "", ...items), { id: "past", reversed: true, start: past.length });
}

// Returns the chips to put beside each line of the program.
export function visitorsOf({ threads }) {
  const lines = new Map(), mostChips = 3;
  for (const seat of threads.filter(seat => seat.line)) lines.set(seat.line, [...lines.get(seat.line) ?? [], seat.thread]);
  return new Map([...lines].map(([line, ids]) => {
    const chips = ids.slice(0, ids.length > mostChips ? mostChips - 1 : mostChips).map(id => chip(id, id));
    return [line, ids.length > mostChips ? [...chips, element("span", "faint", "…")] : chips];
  }));
}
