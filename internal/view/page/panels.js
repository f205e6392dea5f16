// The panels. Text from the data reaches the document only through append, never as markup.
const byId = id => document.getElementById(id);

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

function shape(tag, attributes) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

// No red and no magenta: those mean failure and broadcast.
const threadColours = ["#2563eb", "#c2610a", "#0f8a6c", "#6d4fd1", "#0e7490", "#6b7d0c", "#8d5a3b", "#1e3a8a"];

function coloured(node, threads) {
  if (threads.length === 1) node.style.setProperty("--thread", threadColours[threads[0].id % threadColours.length]);
  return node;
}

function chip(threads) {
  const node = element("span", "chip", threads.length === 1 ? `T${threads[0].id}` : `×${threads.length}`);
  node.title = threadNames(threads.map(thread => thread.id));
  return coloured(node, threads);
}

function reveal(scroller, top, height) {
  const margin = Math.min(scroller.clientHeight / 3, 4 * height);
  scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, top + height + margin - scroller.clientHeight), top - margin);
}

const keywords = "assert assume atomic atomic_begin atomic_end begin bool break char choose constrain continue decl do else elsif " +
  "end end_thread enforce fi for goto if int local long od return schoose shared skip start_thread static struct then unsigned void while";
const tokens = new RegExp(String.raw`(?<comment>//.*|/\*[^]*?\*/)|"(?:[^"\\\n]|\\.)*"` +
  String.raw`|(?<passive>(?<![\w\])])\[[^\s\][]+\]|\b\w+\$(?![\w$]))|(?<keyword>\b(?:${keywords.replaceAll(" ", "|")})\b)`, "g");

// Splits a text into lines, each a list of strings and highlighted spans.
function highlight(text) {
  const lines = [[]];
  const add = (piece, kind) => piece.split("\n").forEach((part, i) => {
    if (i > 0) lines.push([]);
    if (part) lines.at(-1).push(kind ? element("span", kind, part) : part);
  });
  let end = 0;
  for (const match of text.matchAll(tokens)) {
    add(text.slice(end, match.index));
    add(match[0], Object.keys(match.groups).find(kind => match.groups[kind]));
    end = match.index + match[0].length;
  }
  add(text.slice(end));
  return lines;
}

// A listing, with each thread beside the statement that it will execute next.
class ListingPanel {
  constructor(trace, { name, text }, index) {
    Object.assign(this, { trace, index, marked: [], scroller: element("div", "scroll listing") });
    this.lines = highlight(text.trimEnd()).map((parts, i) => {
      const code = element("span", "text");
      for (const part of parts) code.append(part);
      return this.scroller.appendChild(element("div", "line", element("span", "gutter"), element("span", "number", i + 1), code));
    });
    this.scroller.style.setProperty("--digits", String(this.lines.length).length);
    byId("listings").append(element("section", "", element("h2", "", name), this.scroller));
  }

  lineAt(position) {
    return this.lines[position?.[this.index]?.line - 1];
  }

  draw(grouped) {
    const { trace } = this, step = trace.current;
    for (const line of this.marked) {
      line.className = "line";
      line.firstChild.replaceChildren();
    }
    this.marked = [];
    const lineOf = thread => this.lineAt(trace.position(thread));
    for (const threads of partition(trace.groups(false).flat().filter(lineOf), lineOf)) {
      const line = lineOf(threads[0]);
      for (const group of partition(threads, thread => grouped && thread.id !== step?.thread ? "others" : thread.id)) line.firstChild.append(chip(group));
      this.marked.push(line);
    }
    const executed = step && this.lineAt(step.at);
    if (executed) {
      coloured(executed, [trace.threads[step.thread]]).classList.add(step.fails ? "failing" : "current");
      executed.dataset.ran = `T${step.thread} ran`;
      this.marked.push(executed);
    }
    const focus = executed ?? this.marked[0];
    if (focus) reveal(this.scroller, focus.offsetTop, focus.offsetHeight);
  }
}

// The lanes. Only the rows in view exist, because a trace can be long. Lengths are in rem.
class LanePanel {
  static rowHeight = 2;
  static left = 3;
  static widest = 2.6;
  static room = 16;

  constructor(trace, select) {
    Object.assign(this, { trace, select, scroller: byId("lanes") });
    byId("steps").style.height = `${trace.steps.length * LanePanel.rowHeight}rem`;
    this.scroller.addEventListener("scroll", () => this.drawRows());
  }

  get rowPixels() {
    return LanePanel.rowHeight * parseFloat(getComputedStyle(document.documentElement).fontSize);
  }

  draw(grouped) {
    if (grouped !== this.grouped) this.layOut(grouped);
    reveal(this.scroller, this.trace.now * this.rowPixels, this.rowPixels);
    this.drawRows();
  }

  layOut(grouped) {
    this.grouped = grouped;
    this.lanes = this.trace.lanes(grouped);
    this.gap = Math.min(LanePanel.widest, LanePanel.room / this.lanes.length);
    const margin = LanePanel.widest / 2;
    this.width = (this.lanes.length - 1) * this.gap + 2 * margin;
    this.x = [];
    this.lanes.forEach((lane, i) => lane.forEach(thread => { this.x[thread.id] = margin + i * this.gap; }));
    this.crowded = this.gap < 2;
    byId("lane-names").replaceChildren(...this.spaced(this.crowded ? 3.5 : 2).map(lane => {
      const name = chip(lane);
      name.style.left = `${LanePanel.left + this.x[lane[0].id]}rem`;
      return name;
    }));
  }

  // As many of the lanes as fit at least the given distance apart.
  spaced(distance) {
    const stride = Math.ceil(distance / this.gap);
    return this.lanes.filter((_, i) => i % stride === 0);
  }

  drawRows() {
    const first = Math.max(Math.floor(this.scroller.scrollTop / this.rowPixels) - 1, 0);
    const count = Math.ceil(this.scroller.clientHeight / this.rowPixels) + 2;
    byId("steps").replaceChildren(...this.trace.steps.slice(first, first + count).map(step => this.row(step)));
  }

  row(step) {
    const { trace } = this;
    const effects = step.fails ? "fails" : describeChanges(trace, step.own).join(" ") || step.note || "";
    const row = element("div", "row", element("span", "index", step.number), this.picture(step),
      this.crowded ? chip([trace.threads[step.thread]]) : "", element("code", "", step.text), element("span", "effects", effects));
    row.classList.toggle("current", step.number === trace.now);
    row.classList.toggle("future", step.number > trace.now);
    row.classList.toggle("failing", step.fails);
    row.style.top = `${(step.number - 1) * LanePanel.rowHeight}rem`;
    row.title = step.text;
    row.addEventListener("click", () => this.select(step.number));
    return row;
  }

  picture(step) {
    const svg = shape("svg", { viewBox: `0 -1 ${this.width} 2` });
    svg.style.width = `${this.width}rem`;
    for (const lane of this.spaced(0.3)) {
      const [{ id, born, ends, steps }] = lane, last = ends ? steps.at(-1)?.number : Infinity;
      if (step.number < born || step.number > last) continue;
      const [y1, y2] = [step.number === born ? 0 : -1, step.number === last ? 0 : 1];
      const thickness = Math.min(this.gap / 3, lane.length > 1 ? 0.4 : 0.14);
      svg.append(coloured(shape("line", { class: "lane", x1: this.x[id], x2: this.x[id], y1, y2, "stroke-width": Math.max(thickness, 0.07) }), lane));
    }
    svg.append(this.event(step));
    return svg;
  }

  event(step) {
    const x = this.x[step.thread], event = coloured(shape("g", { class: "event" }), [this.trace.threads[step.thread]]);
    if (step.starts !== undefined) {
      const child = this.x[step.starts];
      event.append(shape("line", { class: "fork", x1: x, x2: child }),
        coloured(shape("circle", { class: "dot", cx: child, r: 0.28 }), [this.trace.threads[step.starts]]));
    }
    if (step.broadcast || step.reached.size > 0) event.append(this.broadcast(step, x));
    event.append(step.fails
      ? shape("path", { class: "cross", d: `M${x - 0.35} -.35l.7 .7m0 -.7l-.7 .7` })
      : shape("circle", { class: "dot", cx: x, r: 0.42 }));
    return event;
  }

  // A ring around the sender, and an arrow to each lane that changed.
  broadcast(step, from) {
    const group = shape("g", {}), targets = [...new Set([...step.reached].map(id => this.x[id]))];
    const span = targets.reduce(([least, most], x) => [Math.min(least, x), Math.max(most, x)], [from, from]);
    group.append(shape("line", { class: "wave", x1: span[0], x2: span[1] }), shape("circle", { class: "hit", cx: from, r: 0.6 }));
    for (const x of targets) {
      const side = Math.sign(from - x);
      group.append(shape("circle", { class: "hit target", cx: x, r: Math.min(0.28, this.gap / 2) }));
      if (!this.crowded) group.append(shape("path", { class: "tip", d: `M${x + side * 0.3} 0l${side * 0.55} -.3v.6z` }));
    }
    return group;
  }
}

function describeChanges(trace, changes) {
  return changes.map(change => `${trace.variables[change.variable].name}=${change.value}`);
}

// The table of values: a row for each variable, and a column for each thread or group.
function drawValues(trace, grouped) {
  const groups = trace.groups(grouped), step = trace.current;
  const owner = (variable, thread) => trace.variables[variable].shared ? `${variable}` : `${variable},${thread}`;
  const changed = new Map((step?.changes ?? [])
    .filter(change => step.own.includes(change) || step.reached.has(change.thread) && change.old !== change.value)
    .map(change => [owner(change.variable, change.thread), change]));
  const cell = (variable, threads) => {
    const { shared } = trace.variables[variable], changes = threads.map(thread => changed.get(owner(variable, thread.id)));
    const node = element("td", "", (shared ? trace.shared : threads[0].values)[variable] ?? "·");
    const change = changes.find(Boolean);
    if (change) {
      node.className = shared || change.thread === step.thread ? "changed" : "changed reached";
      if (change.old !== undefined && changes.every(other => other?.old === change.old)) node.prepend(element("span", "old", `${change.old}→`));
    }
    if (shared) node.colSpan = groups.length;
    return node;
  };
  const body = element("tbody");
  for (const scope of ["shared", "local"]) {
    let heading = scope;
    trace.variables.forEach(({ name, meaning, shared = false }, variable) => {
      if (shared !== (scope === "shared")) return;
      const row = element("tr", "", element("th", "scope", heading), element("th", "name", name, element("span", "meaning", meaning ?? "")));
      for (const threads of shared ? groups.slice(0, 1) : groups) row.append(cell(variable, threads));
      body.append(row);
      heading = "";
    });
  }
  const head = element("tr", "", element("th"), element("th"));
  for (const threads of groups) head.append(columnHeading(trace, threads));
  byId("values").replaceChildren(element("thead", "", head), body);
  const focus = body.querySelector(".changed");
  if (focus) reveal(byId("values").parentNode, focus.offsetTop, focus.offsetHeight);
}

function columnHeading(trace, threads) {
  const name = chip(threads), [first] = threads, line = trace.position(first)[0]?.line;
  name.classList.toggle("ended", trace.ended(first));
  const facts = [threads.length > 1 && name.title, first.role, trace.ended(first) ? "ended" : line && `line ${line}`];
  return element("th", "", name, element("small", "", facts.filter(Boolean).join(" · ")));
}

// The current step in words.
function drawCaption(trace) {
  const step = trace.current;
  if (!step) {
    byId("caption").replaceChildren("The initial state. Each thread is shown beside the statement that it executes next.");
    return;
  }
  const say = (words, kind) => words ? element("span", kind, `${words[0].toUpperCase()}${words.slice(1)}. `) : "";
  const reached = threadNames([...step.reached].sort((a, b) => a - b));
  const statement = element("span", "", chip([trace.threads[step.thread]]), " ", element("code", "", step.text),
    step.beside ? element("code", "meaning", `⟶ ${step.beside}`) : "");
  const outcome = element("span", "outcome",
    step.fails ? say(step.note || "this assertion fails", "failure") : say(step.note),
    say(step.starts !== undefined && `starts T${step.starts}`),
    say(step.own.length > 0 && `sets ${describeChanges(trace, step.own).join(", ")}`),
    say(reached ? `${step.broadcast ? "the broadcast" : "it also"} changes ${reached}` : step.broadcast && "the broadcast changes no other thread", "broadcast"));
  for (const line of [statement, outcome]) line.title = line.textContent;
  byId("caption").replaceChildren(statement, outcome);
}
