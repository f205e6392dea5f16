// The ways in and out: the course, drafts, files on this computer, the file of "bboom play", and links.
import { byId, element } from "./shared.js";
import { fetched } from "./engine.js";
import { fragmentOf, programIn } from "./link.js";
import { TooLarge, isTooLarge, mostBytes } from "./program.js";
import { drafts, dropDraft, recall } from "./store.js";
import { notify } from "./workspace.js";

const blank = `shared bool flag = false;

process p[any] {
    flag = true;
    assert flag;
}
`;

const sentence = message => message[0].toUpperCase() + message.slice(1).replace(/\.?$/, ".");
const telling = action => async (...args) => {
  notify();
  try {
    await action(...args);
  } catch (error) {
    notify(sentence(error.message));
  }
};

// Reads a file as the command line does: UTF-16 by its mark or its zeros, and what is no UTF-8 as Windows-1252.
function decoded(bytes) {
  const [first, second] = bytes;
  const encoding = first === 0xff && second === 0xfe || second === 0 ? "utf-16le" : first === 0xfe && second === 0xff || first === 0 ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

export class Library {
  #listed;

  constructor(workspace, setup) {
    Object.assign(this, { workspace, setup, lessons: setup.course.flatMap(chapter => chapter.lessons) });
    const on = (id, event, action) => byId(id).addEventListener(event, telling(action));
    on("programs", "change", event => this.#pick(event.target.value));
    on("open", "click", () => byId("upload").click());
    on("upload", "change", event => this.#upload(event.target));
    on("download", "click", () => this.#download());
    byId("source").addEventListener("paste", event => {
      if (!isTooLarge(event.clipboardData.getData("text/plain"))) return;
      event.preventDefault();
      notify(sentence(new TooLarge().message));
    });
    on("save", "click", () => this.#save());
    on("discard", "click", () => this.#discard());
    on("share", "click", () => this.#share());
    on("copy", "click", () => this.#copy());
    on("close", "click", () => byId("sharing").close());
    addEventListener("hashchange", telling(() => this.#follow(location.hash)));
    addEventListener("storage", () => this.#list()); // another tab has a draft
    workspace.addEventListener("change", () => this.#show());
  }

  // Opens the link in the address, or what the tab had, or the file, or the latest draft, or the first lesson.
  async start() {
    const { workspace } = this, { hash } = location;
    await telling(async () => {
      if (hash !== recall("program")?.origin.link) await this.#follow(hash);
    })();
    if (workspace.program) return;
    const isUnedited = () => workspace.origin.file?.source === workspace.program.source && !workspace.origin.link;
    if (this.setup.file && (!workspace.restore() || isUnedited())) await this.#openFile(workspace.program).catch(error => notify(sentence(error.message)));
    if (!workspace.program && !workspace.restore()) this.#openLatest();
  }

  #openLatest() {
    const [latest] = drafts();
    this.#pick(latest ? `draft:${latest.id}` : `lesson:${this.lessons[0].path}`);
  }

  async #pick(choice) {
    const [kind, name] = choice.split(":"), { workspace } = this;
    const draft = kind === "draft" && drafts().find(draft => draft.id === name);
    if (draft) workspace.open(draft.program, { draft: name });
    if (kind === "lesson") workspace.open(this.lessons.find(lesson => lesson.path === name), { lesson: name });
    if (kind === "new") workspace.open({ source: blank }, {});
    if (kind === "file") await this.#openFile();
  }

  async #follow(link) {
    if (link.length > 1) this.workspace.open(await programIn(link), { link });
  }

  async #openFile(options) {
    const response = await fetched("file"), source = await response.text();
    if (isTooLarge(source)) throw new TooLarge();
    this.workspace.open({ ...options, name: this.setup.file, source }, { file: { source, version: response.headers.get("ETag") } });
  }

  async #save() {
    const { workspace } = this, { source } = workspace.program, { file, draft } = workspace.origin;
    const response = await fetched("file", { method: "PUT", headers: { "If-Match": file.version }, body: source });
    if (workspace.origin.file !== file) return; // another program has been opened meanwhile
    const isCurrent = workspace.program.source === source;
    if (isCurrent) dropDraft(draft);
    workspace.place({ file: { source, version: response.headers.get("ETag") }, draft: isCurrent ? undefined : draft });
  }

  async #upload(input) {
    const [file] = input.files;
    input.value = "";
    if (!file) return;
    if (file.size > 2 * mostBytes) throw new TooLarge(); // UTF-16 has two bytes for one
    const source = decoded(new Uint8Array(await file.arrayBuffer()));
    if (isTooLarge(source)) throw new TooLarge();
    this.workspace.open({ name: file.name, source }, {});
  }

  #download() {
    const { name, source } = this.workspace.program;
    const href = URL.createObjectURL(new Blob([source], { type: "application/octet-stream" })); // a phone adds .txt to plain text
    Object.assign(element("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  #discard() {
    if (!confirm(`Delete this draft of ${this.workspace.program.name}?`)) return undefined;
    dropDraft(this.workspace.origin.draft);
    return this.workspace.origin.file ? this.#openFile() : this.#openLatest();
  }

  async #share() {
    const { program } = this.workspace, link = await fragmentOf(program);
    await programIn(link); // one that would not open is of no use
    if (this.workspace.program === program) this.workspace.place({ link });
    const address = new URL(link, location).href, longestSafe = 8000;
    byId("link").value = address;
    byId("link-note").textContent = [
      this.setup.module ? "" : "This address works only on this computer, while bboom play runs. For others, put the part from # on after the address of a published playground.",
      address.length > longestSafe ? "The link is so long that mail and chat may cut it. A download is safer." : "",
    ].join(" ");
    byId("copy").textContent = "Copy";
    byId("sharing").showModal();
    byId("link").select();
  }

  async #copy() {
    byId("link").select();
    // A site without HTTPS has no clipboard, but may copy what is selected.
    const isCopied = await navigator.clipboard?.writeText(byId("link").value).then(() => true, () => false) || document.execCommand("copy");
    byId("copy").textContent = isCopied ? "Copied" : "Press Ctrl+C";
  }

  #show() {
    const { program, origin } = this.workspace, isSaved = origin.file?.source === program.source;
    document.title = `${program.name} – bboom`;
    Object.assign(byId("save"), { hidden: !origin.file, disabled: isSaved, textContent: isSaved ? "Saved" : "Save" });
    byId("discard").hidden = !origin.draft;
    const listed = JSON.stringify([program.name, origin.draft, origin.lesson, Boolean(origin.file)]);
    if (listed !== this.#listed) this.#list();
    this.#listed = listed;
  }

  #list() {
    const { program, origin } = this.workspace;
    const group = (label, options) => options.length > 0 ? [Object.assign(element("optgroup", "", ...options), { label })] : [];
    const when = time => new Date(time).toLocaleString(undefined, { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });
    byId("programs").replaceChildren(
      new Option("A new program", "new"),
      ...group("On disk", this.setup.file ? [new Option(this.setup.file, "file")] : []),
      ...group("Your drafts", drafts().map(draft => new Option(`${draft.program.name}, ${when(draft.time)}`, `draft:${draft.id}`))),
      ...this.setup.course.flatMap(({ title, lessons }) => group(title, lessons.map(({ name, path }) => new Option(name.replace(/\.bp$/, ""), `lesson:${path}`)))),
    );
    byId("programs").value = origin.draft ? `draft:${origin.draft}` : origin.lesson ? `lesson:${origin.lesson}` : origin.file ? "file" : "";
    if (byId("programs").selectedIndex < 0) byId("programs").prepend(new Option(program.name, "", true, true));
  }
}
