// Shows the trace page over the playground, in a frame that has no access to it.
import { byId, element } from "./shared.js";
import { recall, remember } from "./store.js";

export class TraceView {
  #state = recall("trace") ?? { isOpen: false, step: 0 };
  #frame;

  constructor() {
    const dialog = byId("trace");
    byId("leave").addEventListener("click", () => this.close());
    dialog.addEventListener("close", () => {
      this.#frame.remove();
      this.#note({ isOpen: false });
    });
    addEventListener("message", ({ source, data }) => {
      if (!dialog.open || source !== this.#frame.contentWindow) return;
      if (data.leaves) this.close();
      else this.#note({ step: Number(data.step) });
    });
  }

  open(page) {
    const frame = this.#frame = Object.assign(element("iframe"), { title: "The run, step by step", name: this.#state.step, sandbox: "allow-scripts", srcdoc: page });
    frame.addEventListener("load", () => frame.focus()); // for the arrow keys
    byId("trace").showModal(); // first, so that the page lays itself out at its size
    byId("trace").append(frame);
    this.#note({ isOpen: true });
  }

  close() { byId("trace").close(); }

  restore(page) {
    if (page && this.#state.isOpen) this.open(page);
  }

  forget() { this.#note({ step: 0 }); }

  #note(changes) { remember("trace", Object.assign(this.#state, changes)); }
}
