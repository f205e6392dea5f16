// The panel that checks. A verdict is shown only beside the very text and options that it is about.
import { byId, element } from "./shared.js";
import { whyNot } from "./problems.js";
import { requestFor, variationsOf } from "./program.js";
import { recall, remember } from "./store.js";
import { TraceView } from "./trace.js";

const traceLabels = { deadlock: "Step through the deadlock", starvation: "Step through the starving loop" };

export class CheckPanel {
  // #last is { asked, response, seconds }, or { asked, stopped }.
  #last = recall("verdict");
  #running;
  #trace = new TraceView();

  constructor(workspace, editor, ask) {
    Object.assign(this, { workspace, editor, ask });
    byId("check").addEventListener("click", () => this.#running ? this.#stop() : this.start());
    byId("checks").addEventListener("change", () => workspace.edit({ checks: boxes().filter(box => box.checked).map(box => box.value) }));
    workspace.addEventListener("open", () => this.#trace.close());
    workspace.addEventListener("change", () => {
      if (this.#running?.asked !== this.#asked) this.#abort();
      this.#draw();
    });
  }

  get #asked() { return JSON.stringify(this.workspace.program); }

  restoreTrace() {
    if (this.#last?.asked === this.#asked) this.#trace.restore(this.#last.response?.verdict?.page);
  }

  async start() {
    this.#abort();
    const running = this.#running = { asked: this.#asked, stopper: new AbortController() }, began = performance.now();
    this.#draw();
    let response;
    try {
      response = await this.ask(requestFor("check", this.workspace.program), running.stopper.signal);
    } catch (error) {
      response = { fault: error.message };
    }
    if (this.#running !== running) return;
    this.#finish({ response, seconds: (performance.now() - began) / 1000 });
    const failure = response.marks?.find(mark => mark.severity !== "warning");
    if (failure) this.editor.reveal(failure.start.line + 1);
  }

  #abort() {
    this.#running?.stopper.abort();
    this.#running = undefined;
  }

  #stop() { this.#finish({ stopped: true }); }

  #finish(outcome) {
    this.#last = { asked: this.#running.asked, ...outcome };
    this.#abort();
    this.#trace.forget();
    remember("verdict", this.#last);
    this.#draw();
    byId("verdict").scrollIntoView({ block: "nearest" });
  }

  #draw() {
    const isCurrent = !this.#running && this.#last?.asked === this.#asked, response = isCurrent ? this.#last.response : undefined;
    for (const box of boxes()) box.checked = this.workspace.program.checks.includes(box.value);
    byId("check").textContent = this.#running ? "Stop" : "Check";
    byId("check").classList.toggle("running", Boolean(this.#running));
    this.editor.mark("failures", response?.verdict ? response.marks ?? [] : []);
    const card = this.#running ? element("div", "card", element("p", "", "Checking…"), element("progress")) : isCurrent ? this.#card() : this.#outdated();
    if (card.outerHTML !== byId("verdict").innerHTML) byId("verdict").replaceChildren(card); // a screen reader tells each change
    this.#drawVariations();
  }

  #card() {
    const { stopped, response, seconds } = this.#last;
    if (stopped) return element("div", "card unknown", summary("stopped: nothing was established"));
    if (!response.verdict) return element("div", "card", element("p", "summary", "Not checked"), element("p", "", whyNot(response)));
    const { kind, violation, summary: words, notes = [], warnings = [], page } = response.verdict;
    const placed = (response.marks ?? []).filter(mark => mark.severity === "warning").map(mark => `line ${mark.start.line + 1}: ${mark.message}`);
    return element("div", `card ${kind}`,
      summary(words),
      ...notes.filter(note => !note.startsWith("method:")).map(note => element("p", note.startsWith("not checked:") ? "caution" : "", note)),
      ...[...warnings, ...placed].map(warning => element("p", "caution", `warning: ${warning}`)),
      element("p", "faint", [...notes.filter(note => note.startsWith("method:")), `${seconds.toFixed(2)} s`].join(", ")),
      ...page ? [this.#traceButton("primary", traceLabels[violation] ?? "Step through the failure")] : []);
  }

  #outdated() {
    const isSameProgram = this.#last?.response?.verdict && JSON.parse(this.#last.asked).name === this.workspace.program.name;
    if (!isSameProgram) return element("p", "faint", "Check looks at every schedule. It proves that nothing goes wrong, or shows a run that does.");
    return element("div", "card", element("p", "", "The program or its options have changed since the last check."),
      ...this.#last.response.verdict.page ? [this.#traceButton("", "Show the run from before the change")] : []);
  }

  #traceButton(className, label) {
    const button = Object.assign(element("button", className, label), { id: "show-trace" });
    button.addEventListener("click", () => this.#trace.open(this.#last.response.verdict.page));
    return button;
  }

  #drawVariations() {
    const { program } = this.workspace, variations = variationsOf(program.source), panel = byId("variations");
    const focused = [...panel.querySelectorAll("button")].indexOf(document.activeElement);
    const buttons = variations.map(({ flags, options }) => {
      const button = element("button", "", flags || "as written");
      button.ariaPressed = JSON.stringify({ ...program, ...options }) === this.#asked;
      button.addEventListener("click", () => {
        this.workspace.edit(options);
        this.start();
      });
      return button;
    });
    panel.replaceChildren(...variations.some(({ flags }) => flags) ? [element("h2", "", "What the lesson suggests"), element("div", "row", ...buttons)] : []);
    buttons[focused]?.focus();
  }
}

const boxes = () => [...byId("checks").querySelectorAll("input")];

function summary(words) {
  const [kind] = words.match(/^\w*/);
  return element("p", "summary", element("strong", "", kind), words.slice(kind.length));
}
