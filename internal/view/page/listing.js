// A listing, with each thread beside the statement that it will execute next. Of several files it shows the step's.
class ListingPanel {
  constructor(trace, { name, text, others = [], keywords = [], hashComments }, index) {
    Object.assign(this, { trace, index, marked: [] });
    this.files = [{ name, text }, ...others].map(file => this.file(file.name, highlight(file.text.trimEnd(), keywords, hashComments).map(painted)));
    const heading = others.length > 0 ? element("h2", "tabs", ...this.files.map(file => file.tab)) : element("h2", "", name);
    byId("listings").append(element("section", "", heading, ...this.files.map(file => file.scroller)));
    this.open(this.files[0]);
  }

  file(name, highlighted) {
    const scroller = element("div", "scroll listing"), visitors = element("span", "visitors");
    const lines = highlighted.map((parts, i) => {
      const code = element("span", "text");
      for (const part of parts) code.append(part);
      return scroller.appendChild(element("div", "line", element("span", "gutter"), element("span", "number", i + 1), code));
    });
    scroller.style.setProperty("--digits", String(lines.length).length);
    const file = { scroller, lines, visitors, tab: element("button", "tab", name, visitors) };
    file.tab.addEventListener("click", () => this.open(file));
    return file;
  }

  open(file, line = this.marked.find(marked => marked.parentNode === file.scroller)) {
    for (const other of this.files) {
      other.scroller.hidden = other !== file;
      other.tab.setAttribute("aria-pressed", other === file);
    }
    if (line) reveal(file.scroller, line.offsetTop, line.offsetHeight);
  }

  lineAt(position) {
    const place = position?.[this.index];
    return this.files[place?.file ?? 0].lines[place?.line - 1];
  }

  draw(grouped) {
    for (const line of this.marked) {
      line.className = "line";
      line.firstChild.replaceChildren();
    }
    this.marked = [];
    this.markThreads(grouped);
    const executed = this.markStep(this.trace.current);
    if (this.trace.atEnd) this.markFinding();
    const focus = executed ?? this.marked[0];
    if (focus) this.open(this.files.find(file => file.scroller === focus.parentNode), focus);
  }

  markThreads(grouped) {
    const { trace } = this, lineOf = thread => this.lineAt(trace.position(thread)), placed = trace.groups(false).flat().filter(lineOf);
    const chips = threads => partition(threads, thread => grouped && thread.id !== trace.current?.thread ? "others" : thread.id).map(group => chip(group));
    for (const threads of partition(placed, lineOf)) {
      const line = lineOf(threads[0]);
      line.firstChild.append(...chips(threads));
      this.marked.push(line);
    }
    for (const file of this.files) file.visitors.replaceChildren(...chips(placed.filter(thread => lineOf(thread).parentNode === file.scroller)));
  }

  markStep(step) {
    const line = step && this.lineAt(step.at);
    if (!line) return undefined;
    const thread = this.trace.threads[step.thread];
    coloured(line, [thread]).classList.add(step.fails ? "failing" : "current");
    line.dataset.ran = `${thread.name} ran`;
    this.marked.push(line);
    return line;
  }

  markFinding() {
    const { at, standstills = [] } = this.trace.finding ?? {};
    for (const step of this.trace.clash) this.markStep(step);
    const marks = [[at, "broken"], ...standstills.flatMap(still => still.waits ?? []).map(wait => [wait.at, "waiting"])];
    for (const [position, mark] of marks) {
      const line = this.lineAt(position);
      line?.classList.add(mark);
      if (line) this.marked.push(line);
    }
  }
}
