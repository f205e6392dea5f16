// The program's text, with colours, marks, and the threads that stand at each line.
// It is a plain text box over a copy, so selection, undo, screen readers and a phone's keyboard are the browser's own.
import { byId, element, highlight, painted } from "./shared.js";

// Beyond any of these, the copy would make typing slow, and the text box stands alone.
const mostLines = 2000, mostColumns = 2000, mostCharacters = 50_000;
const level = "    ";

export class Editor {
  #box = byId("source");
  #drawn = []; // what each line was drawn from
  #marks = { problems: [], failures: [] };
  #visitors = new Map();
  #current = 0;

  constructor(keywords, onEdit) {
    this.keywords = keywords;
    this.#box.addEventListener("input", () => {
      this.#forget();
      onEdit(this.text);
    });
    this.#box.addEventListener("beforeinput", event => {
      if (event.inputType === "insertLineBreak") this.#breakLine(event);
      if (event.inputType === "insertText" && event.data === "}") this.#closeBlock();
    });
  }

  get text() { return this.#box.value; }

  set text(source) {
    this.#box.value = source;
    this.#box.setSelectionRange(0, 0);
    byId("editor").scrollTop = 0;
    this.#forget();
  }

  // Replaces the text in a way that the user can undo.
  rewrite(source) {
    const caret = this.#box.selectionStart, { scrollTop } = byId("editor");
    this.#box.select();
    this.#type(source);
    this.#box.setSelectionRange(caret, caret);
    byId("editor").scrollTop = scrollTop;
  }

  mark(kind, marks) {
    this.#marks[kind] = marks;
    this.#draw();
  }

  // Puts chips beside lines, and lights up one. Both count from 1.
  seat(visitors, current = 0) {
    this.#visitors = visitors;
    this.#current = current;
    this.#draw();
  }

  moveTo({ line, character }) {
    const offset = this.text.split("\n", line).reduce((sum, text) => sum + text.length + 1, character);
    this.#box.setSelectionRange(offset, offset);
    this.#box.focus();
    this.reveal(line + 1);
  }

  // Scrolls the editor, but not the page: on a phone that would take the buttons from under the finger.
  reveal(number) {
    const line = byId("lines").children[number - 1], view = byId("editor");
    if (line && (line.offsetTop < view.scrollTop || line.offsetTop + line.offsetHeight > view.scrollTop + view.clientHeight)) {
      view.scrollTop = line.offsetTop - view.clientHeight / 2;
    }
  }

  #type(text) {
    this.#box.focus();
    if (document.execCommand("insertText", false, text)) return; // the only way into the browser's history of edits
    this.#box.setRangeText(text, this.#box.selectionStart, this.#box.selectionEnd, "end");
    this.#box.dispatchEvent(new Event("input"));
  }

  get #lineSoFar() {
    const before = this.text.slice(0, this.#box.selectionStart);
    return before.slice(before.lastIndexOf("\n") + 1);
  }

  // Selects one level of indentation, which the brace then replaces.
  #closeBlock() {
    const line = this.#lineSoFar, { selectionStart, selectionEnd } = this.#box;
    if (line.endsWith(level) && line.trim() === "") this.#box.setSelectionRange(selectionStart - level.length, selectionEnd);
  }

  #breakLine(event) {
    const line = this.#lineSoFar, indentation = line.match(/^(\w+: *(?=\S))?[ \t]*/)[0].replace(/[^\t]/g, " ");
    event.preventDefault();
    this.#type("\n" + indentation + (line.trimEnd().endsWith("{") ? level : ""));
  }

  #forget() {
    this.#marks = { problems: [], failures: [] };
    this.seat(new Map());
  }

  #draw() {
    const { text } = this, lines = byId("lines");
    const rows = text.split("\n"), plain = text.length > mostCharacters || rows.length > mostLines || rows.some(row => row.length > mostColumns);
    byId("editor").classList.toggle("plain", plain);
    const marks = Object.values(this.#marks).flat();
    const wanted = (plain ? [] : highlight(text, this.keywords)).map((pieces, i) => ({
      pieces, marks: marks.filter(mark => mark.start.line === i), current: this.#current === i + 1, visitors: this.#visitors.get(i + 1) ?? [],
    }));
    const keys = wanted.map(line => JSON.stringify({ ...line, visitors: line.visitors.map(chip => chip.outerHTML) }));
    let head = 0, tail = 0;
    const shared = Math.min(keys.length, this.#drawn.length);
    while (head < shared && keys[head] === this.#drawn[head]) head++;
    while (head + tail < shared && keys.at(-1 - tail) === this.#drawn.at(-1 - tail)) tail++;
    const old = [...lines.children];
    old.slice(head, old.length - tail).forEach(line => line.remove());
    for (const line of wanted.slice(head, wanted.length - tail)) lines.insertBefore(drawLine(line), old[old.length - tail] ?? null);
    this.#drawn = keys;
    if (!plain) this.#box.scrollTop = 0; // it may have scrolled before the copy grew
  }
}

function drawLine({ pieces, marks, current, visitors }) {
  const line = element("div", ["line", ...marks.map(mark => mark.severity), current ? "current" : ""].join(" "));
  if (visitors.length > 0) line.append(element("span", "visitors", ...visitors));
  const cuts = marks.flatMap(mark => [mark.start.character, mark.end.character]);
  let start = 0;
  for (const { text, kind } of pieces) {
    const ends = [...new Set(cuts.filter(cut => cut > start && cut < start + text.length)), start + text.length].sort((a, b) => a - b);
    const offset = start;
    for (const end of ends) {
      const part = painted([{ text: text.slice(start - offset, end - offset), kind }]);
      const mark = marks.find(mark => mark.start.character <= start && start < mark.end.character);
      line.append(...mark ? [element("mark", mark.severity, ...part)] : part);
      start = end;
    }
  }
  const error = marks.find(mark => mark.severity === "error");
  if (error) line.appendChild(element("span", "remark")).dataset.message = error.message;
  return line;
}
