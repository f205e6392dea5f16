// The program at hand, and where it is kept. It sends "open" when another takes its place, and "change" after that and any edit.
import { byId } from "./shared.js";
import { programOf } from "./program.js";
import { keepDraft, newDraft, recall, remember } from "./store.js";

export function notify(message = "") { byId("notice").textContent = message; }

export class Workspace extends EventTarget {
  program;
  // origin is { lesson }, { draft }, { link } or { file: { source, version } }, and gains a draft with the first edit.
  origin;
  #isKept = true;

  constructor() {
    super();
    addEventListener("beforeunload", event => this.#isKept || event.preventDefault());
  }

  // Brings back what the tab had before a reload, and returns whether it had anything.
  restore() {
    const kept = recall("program");
    if (kept) this.open(kept.program, kept.origin);
    return Boolean(kept);
  }

  open(data, origin) {
    Object.assign(this, { program: programOf(data), origin });
    this.dispatchEvent(new Event("open"));
    this.#changed();
  }

  edit(changes) {
    if (this.#isKept) notify();
    this.program = { ...this.program, ...changes };
    const { lesson, link, ...origin } = this.origin;
    this.origin = "source" in changes ? { ...origin, draft: origin.draft ?? newDraft() } : { ...origin, lesson };
    if (this.origin.draft) keepDraft(this.origin.draft, this.program);
    this.#changed();
  }

  // Notes where the program now also is, such as in a link.
  place(origin) {
    this.origin = { ...this.origin, ...origin };
    this.#changed();
  }

  #changed() {
    const wasKept = this.#isKept, state = { program: this.program, origin: this.origin };
    this.#isKept = remember("program", state) || (remember("verdict"), remember("program", state)) || !this.origin.draft;
    if (wasKept && !this.#isKept) notify("This browser keeps nothing for the playground, so download your program before you leave.");
    // The address names the program only for as long as that is the link's.
    if (location.hash !== (this.origin.link ?? "")) history.replaceState(null, "", location.pathname + location.search + (this.origin.link ?? ""));
    this.dispatchEvent(new Event("change"));
  }
}
