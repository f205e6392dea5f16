// The panel for a violation that is no failing step: who waits for whom, the loop, or the steps that clash. Lengths are in rem.
class FindingPanel {
  static mostOnRing = 12;

  constructor(trace, select) {
    Object.assign(this, { trace, select, beads: new Map() });
    const { title, paragraphs = [], standstills, loop } = trace.finding, words = element("div", "words");
    for (const { heading, lines = [] } of paragraphs) words.append(element("h3", "", heading), element("p", "", lines.join("\n")));
    if (standstills) words.append(element("div", "standstills", ...standstills.map(still => this.standstill(still))));
    else words.append(...trace.clash.map(step => this.clashing(step)));
    const picture = standstills ? this.waitGraph(standstills) : loop && this.lasso(loop);
    byId("finding").replaceChildren(element("h2", "", title), element("div", "scroll", picture ?? "", words));
  }

  draw() {
    for (const [number, bead] of this.beads) bead.classList.toggle("current", number === this.trace.now);
  }

  threadsOf(still) {
    return still.threads.map(id => this.trace.threads[id]);
  }

  setterOf(cause) {
    return this.trace.threads[this.trace.steps[cause.step - 1]?.thread];
  }

  awaited(cause) {
    return cause.awaited?.map(id => this.trace.threads[id]) ?? [this.setterOf(cause)].filter(Boolean);
  }

  link(number) {
    const link = element("button", "link", `step ${number}`);
    link.addEventListener("click", () => this.select(number));
    return link;
  }

  clashing(step) {
    const who = element("div", "", fullChip([this.trace.threads[step.thread]]), " ", element("small", "", `${step.note}, in `, this.link(step.number)));
    return element("div", "standstill", who, element("div", "wait", element("code", "", step.text)));
  }

  standstill(still) {
    const threads = this.threadsOf(still), name = chip(threads, threadNames(threads));
    const waits = (still.waits ?? []).map(wait =>
      element("div", "wait", element("code", "", wait.text), ...(wait.causes ?? []).map(cause => this.cause(cause))));
    return element("div", "standstill", element("div", "", name, " ", element("small", "", still.remark)), element("div", "", ...waits));
  }

  cause(cause) {
    const setter = this.setterOf(cause), node = element("div", "cause", element("code", "fact", cause.fact), " ");
    if (cause.awaited) {
      node.append(cause.origin, ...this.awaited(cause).flatMap(thread => [" ", fullChip([thread])]), ...setter ? [" since ", this.link(cause.step)] : []);
    } else if (setter) {
      node.append("set by ", fullChip([setter]), " in ", this.link(cause.step));
    } else {
      node.append(cause.origin ?? "");
    }
    return node;
  }

  // The threads on a ring, with an arrow from each to those that it awaits, or else to the one that last changed what it waits on.
  waitGraph(standstills) {
    const causesOf = still => (still.waits ?? []).flatMap(wait => wait.causes ?? []);
    const arrows = standstills.flatMap((still, from) => {
      const ends = causesOf(still).flatMap(cause => this.awaited(cause).map(({ id }) => ({
        to: standstills.findIndex(other => other.threads.includes(id)), name: cause.fact.split("=")[0],
      })));
      return partition(ends, end => end.to).map(same => ({ from, to: same[0].to, names: [...new Set(same.map(end => end.name))] }));
    });
    if (arrows.length === 0 || standstills.length > FindingPanel.mostOnRing) return undefined;
    const svg = drawing("Who waits for whom"), radius = standstills.length > 1 ? 5.2 : 0;
    const points = standstills.map((_, i) => onRing(radius, (i / standstills.length) - (standstills.length === 2 ? 0.25 : 0)));
    const curve = standstills.length > 4 ? 0.08 : 0.3; // on a full ring, a wide bend would reach the next bead
    const labels = arrows.map(({ from, to, names }) => {
      const [path, middle] = from === to ? selfArrow(points[from]) : bentArrow(points[from], points[to], curve);
      svg.append(coloured(shape("g", { class: "arrow" }, ...path), this.threadsOf(standstills[from])));
      return lettering(middle, shorten(names.join(", "), 20), "fact");
    });
    standstills.forEach((still, i) => {
      const threads = this.threadsOf(still), bead = shape("g", { class: still.waits ? "bead" : "bead idle" },
        shape("title", {}, threadNames(threads)), shape("circle", { cx: points[i].x, cy: points[i].y, r: 1.2 }), lettering(points[i], shortName(threads)));
      svg.append(coloured(bead, threads));
    });
    svg.append(...labels);
    const target = standstills.flatMap(causesOf).some(cause => cause.awaited) ? "whom a thread waits for" : "who set the value";
    return element("figure", "", svg, element("figcaption", "", `An arrow points to ${target}.`));
  }

  // The way in, and the steps of the loop clockwise from the top.
  lasso({ start, starving }) {
    const steps = this.trace.steps.slice(start), radius = 5, svg = drawing("The loop");
    const top = onRing(radius, 0), size = Math.min(0.95, 1.8 * radius / steps.length), stride = Math.ceil(steps.length / 200);
    const way = shape("g", { class: "arrow" }, shape("circle", { r: radius }), shape("path", { d: `M-8.3 ${top.y}H0` }), arrowhead({ x: -3.4, y: top.y }, 0));
    svg.append(way, lettering({ x: -5.9, y: top.y - 0.9 }, start === 0 ? "the start" : `after step ${start}`, "fact"),
      coloured(lettering({ x: 0, y: -0.6 }, shorten(this.trace.threads[starving].name, 16), "starving"), [this.trace.threads[starving]]),
      lettering({ x: 0, y: 0.6 }, "starves", "fact"));
    steps.forEach((step, i) => {
      if (i % stride !== 0) return;
      const at = onRing(radius, i / steps.length), between = (i + 0.5) / steps.length, thread = this.trace.threads[step.thread];
      if (size > 0.6) way.append(arrowhead(onRing(radius, between + 0.01), 2 * Math.PI * between));
      const bead = shape("g", { class: "bead step" }, shape("title", {}, `${step.number}. ${thread.name}: ${step.text}`),
        shape("circle", { cx: at.x, cy: at.y, r: Math.max(size, 0.1) }), size > 0.6 ? lettering(at, step.number) : "");
      bead.addEventListener("click", () => this.select(step.number));
      this.beads.set(step.number, svg.appendChild(coloured(bead, [thread])));
    });
    return element("figure", "", svg, element("figcaption", "", "These steps repeat for ever."));
  }
}

const drawing = label => shape("svg", { viewBox: "-8.5 -7 17 14", role: "img", "aria-label": label });
const lettering = ({ x, y }, text, kind = "") => shape("text", { x, y, class: kind }, text);
const shorten = (text, most) => text.length > most ? `${text.slice(0, most - 1)}…` : text;

// A point so many turns clockwise from the top.
function onRing(radius, turns) {
  return { x: radius * Math.sin(2 * Math.PI * turns), y: -radius * Math.cos(2 * Math.PI * turns) };
}

function arrowhead({ x, y }, angle) {
  return shape("path", { class: "head", d: "M0 0l-.65 -.3v.6z", transform: `translate(${x} ${y}) rotate(${angle * 180 / Math.PI})` });
}

// These return the shapes of an arrow between beads, and the place for its label. It bends left, so that two opposite ones part.
function bentArrow(from, to, curve) {
  const bend = { x: (from.x + to.x) / 2 + (to.y - from.y) * curve, y: (from.y + to.y) / 2 - (to.x - from.x) * curve };
  const angle = Math.atan2(to.y - bend.y, to.x - bend.x), tip = { x: to.x - 1.25 * Math.cos(angle), y: to.y - 1.25 * Math.sin(angle) };
  const clearance = 0.7 / Math.hypot(to.x - from.x, to.y - from.y);
  const middle = {
    x: (from.x + 2 * bend.x + to.x) / 4 + (to.y - from.y) * clearance, y: (from.y + 2 * bend.y + to.y) / 4 - (to.x - from.x) * clearance,
  };
  return [[shape("path", { d: `M${from.x} ${from.y}Q${bend.x} ${bend.y} ${tip.x} ${tip.y}` }), arrowhead(tip, angle)], middle];
}

function selfArrow({ x, y }) {
  const inwards = y > 0.1 ? -1 : 1, tip = { x: x + 0.6, y: y + 1.1 * inwards };
  const path = shape("path", { d: `M${x - 0.6} ${y + inwards}C${x - 1.8} ${y + 3.4 * inwards} ${x + 1.8} ${y + 3.4 * inwards} ${tip.x} ${tip.y}` });
  return [[path, arrowhead(tip, Math.atan2(-2.3 * inwards, -0.9))], { x, y: y + 3.4 * inwards }];
}
