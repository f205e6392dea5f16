// What the panels are made of. Text from the data reaches the document only through append, never as markup.
const byId = id => document.getElementById(id);

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

// No red and no magenta: those mean failure and broadcast.
const threadColours = ["#2563eb", "#c2610a", "#0f8a6c", "#6d4fd1", "#0e7490", "#6b7d0c", "#8d5a3b", "#1e3a8a"];

function coloured(node, threads) {
  if (threads.length === 1) node.style.setProperty("--thread", threadColours[threads[0].id % threadColours.length]);
  return node;
}

const shortName = threads => threads.length === 1 ? threads[0].short : `×${threads.length}`;

function chip(threads, name = shortName(threads)) {
  const node = element("span", "chip", name);
  node.title = threadNames(threads);
  return coloured(node, threads);
}

const fullChip = threads => chip(threads, threads.length === 1 ? threads[0].name : undefined);

function reveal(scroller, top, height) {
  const margin = Math.min(scroller.clientHeight / 3, 4 * height);
  scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, top + height + margin - scroller.clientHeight), top - margin);
}

const describeChanges = (trace, changes) => changes.map(change => `${trace.variables[change.variable].name}=${change.value}`);
