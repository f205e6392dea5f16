// Marks the errors and warnings of the program while it is typed, and lists them.
import { byId, element } from "./shared.js";
import { requestFor } from "./program.js";

const pause = 200; // in typing, after which the text is read

export class Problems {
  #asked;
  #pending;
  #timer;

  constructor(workspace, editor, ask, onRead) {
    Object.assign(this, { workspace, editor, ask, onRead });
    workspace.addEventListener("open", () => {
      this.#asked = undefined;
      byId("problems").replaceChildren();
    });
    workspace.addEventListener("change", () => this.#changed());
  }

  #changed() {
    const request = requestFor("diagnose", this.workspace.program), asked = JSON.stringify(request);
    if (asked === this.#asked) return;
    this.#pending?.abort();
    clearTimeout(this.#timer);
    const { signal } = this.#pending = new AbortController();
    this.#timer = setTimeout(() => this.ask(request, signal).then(response => this.#show(response), () => {}), this.#asked ? pause : 0);
    this.#asked = asked;
  }

  #show({ marks = [], fault, fixed = false }) {
    this.editor.mark("problems", marks);
    const items = marks.map(mark => placed(this.editor, mark));
    if (fault) items.unshift(element("span", "error", fault));
    byId("problems").replaceChildren(...items.map(item => element("li", "", item)));
    if (!fault && !marks.some(mark => mark.severity === "error")) this.onRead({ fixed });
  }
}

// Returns a button that tells a mark, and goes to it.
function placed(editor, { severity, start, message }) {
  const button = element("button", severity, `Line ${start.line + 1}: ${severity === "warning" ? "warning: " : ""}${message}`);
  button.addEventListener("click", () => editor.moveTo(start));
  return button;
}

// Says why a response has no result.
export function whyNot({ fault, marks = [] }) {
  const error = marks.find(mark => mark.severity === "error");
  return fault ?? `line ${error.start.line + 1}: ${error.message}`;
}
