// The lanes. Only the rows in view exist, because a trace can be long. Lengths are in rem.
class LanePanel {
  static rowHeight = 2;
  static left = 3;
  static widest = 2.6;
  static room = 16;

  constructor(trace, select) {
    Object.assign(this, { trace, select, scroller: byId("lanes") });
    byId("steps").style.height = `${trace.steps.length * LanePanel.rowHeight}rem`;
    this.scroller.onscroll = () => this.drawRows(); // in place of an earlier panel's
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
    const chipWidth = this.lanes.reduce((most, lane) => Math.max(most, 0.9 + 0.45 * shortName(lane).length), 2);
    const widest = Math.max(LanePanel.widest, chipWidth + 0.2), margin = widest / 2;
    this.gap = Math.min(widest, LanePanel.room / this.lanes.length);
    this.width = (this.lanes.length - 1) * this.gap + 2 * margin;
    this.x = [];
    this.lanes.forEach((lane, i) => lane.forEach(thread => { this.x[thread.id] = margin + i * this.gap; }));
    this.crowded = this.gap < chipWidth;
    byId("lane-names").replaceChildren(...this.spaced(this.crowded ? chipWidth + 1.5 : chipWidth).map(lane => {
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
    const effects = trace.clash.includes(step) ? step.note : step.fails ? "fails" : describeChanges(trace, step.own).join(" ") || step.note || "";
    const row = element("div", "row", element("span", "index", step.number), this.picture(step),
      this.crowded ? chip([trace.threads[step.thread]]) : "", element("code", "", step.text), element("span", "effects", effects));
    row.classList.toggle("current", step.number === trace.now);
    row.classList.toggle("future", step.number > trace.now);
    row.classList.toggle("failing", step.fails);
    row.classList.toggle("looping", trace.inLoop(step));
    if (trace.inLoop(step)) row.append(this.wayBack(step));
    row.style.top = `${(step.number - 1) * LanePanel.rowHeight}rem`;
    row.title = step.text;
    row.addEventListener("click", () => this.select(step.number));
    return row;
  }

  // One row's piece of the arrow from the end of the loop back to its start.
  wayBack(step) {
    const first = step.number === this.trace.finding.loop.start + 1, last = step.number === this.trace.steps.length;
    const path = `${last ? "M1.1 .7h-.4q-.4 0 -.4 -.4" : "M.3 1"}${first ? "V-.2q0 -.4 .4 -.4" : "V-1"}`;
    return shape("svg", { class: "way-back arrow", viewBox: "0 -1 1.3 2" }, shape("path", { d: path }), first ? arrowhead({ x: 1.3, y: -0.6 }, 0) : "");
  }

  picture(step) {
    const svg = shape("svg", { viewBox: `0 -1 ${this.width} 2` });
    svg.style.width = `${this.width}rem`;
    for (const lane of this.spaced(0.3)) {
      const [{ id, born, ends, steps }] = lane, last = ends ? steps.at(-1)?.number : Infinity;
      if (step.number < born || step.number > last) continue;
      const [y1, y2] = [step.number === born ? 0 : -1, step.number === last ? 0 : 1];
      const thickness = Math.min(this.gap / 3, lane.length > 1 ? 0.4 : 0.14);
      const kind = lane.some(thread => this.trace.starves(thread, step)) ? "lane starving" : "lane";
      svg.append(coloured(shape("line", { class: kind, x1: this.x[id], x2: this.x[id], y1, y2, "stroke-width": Math.max(thickness, 0.07) }), lane));
    }
    svg.append(this.event(step));
    return svg;
  }

  event(step) {
    const x = this.x[step.thread], event = coloured(shape("g", { class: "event" }), [this.trace.threads[step.thread]]);
    for (const child of step.starts) {
      event.append(shape("line", { class: "fork", x1: x, x2: this.x[child.id] }),
        coloured(shape("circle", { class: "dot", cx: this.x[child.id], r: 0.28 }), [child]));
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
