// The table of values: a row for each variable or array, and a column for each thread or group.
function drawValues(trace, grouped) {
  const groups = trace.groups(grouped), step = trace.current;
  const owner = (variable, thread) => trace.variables[variable].shared ? `${variable}` : `${variable},${thread}`;
  const changed = new Map((step?.changes ?? [])
    .filter(change => step.own.includes(change) || step.reached.has(change.thread) && change.old !== change.value)
    .map(change => [owner(change.variable, change.thread), change]));
  const fill = (node, variable, threads) => {
    const { shared } = trace.variables[variable], changes = threads.map(thread => changed.get(owner(variable, thread.id)));
    node.append((shared ? trace.shared : threads[0].values)[variable] ?? "·");
    const change = changes.find(Boolean);
    if (change) {
      node.classList.add("changed");
      node.classList.toggle("reached", !shared && change.thread !== step.thread);
      if (change.old !== undefined && changes.every(other => other?.old === change.old)) node.prepend(element("span", "old", `${change.old}→`));
    }
    return node;
  };
  const cell = (variables, threads) => {
    const { role, array, shared } = trace.variables[variables[0]], node = element("td");
    if (shared) node.colSpan = groups.length;
    if (role && role !== threads[0].role) return element("td", "absent");
    if (!array) return fill(node, variables[0], threads);
    node.className = "array";
    const indexOf = variable => trace.variables[variable].name.match(/\[([^[]*)\]$/)[1];
    for (const variable of variables.toSorted((a, b) => indexOf(a) - indexOf(b))) {
      node.appendChild(fill(element("span", "cell"), variable, threads)).dataset.index = indexOf(variable);
    }
    return node;
  };
  const rows = partition([...trace.variables.keys()].filter(id => !trace.variables[id].hidden), id => {
    const { array, role, shared } = trace.variables[id];
    return array ? JSON.stringify([array, role, shared]) : id;
  });
  byId("state").hidden = rows.length === 0 && trace.steps.length === 0;
  const body = element("tbody");
  for (const scope of ["shared", "local"]) {
    let heading = scope;
    for (const variables of rows) {
      const { name, array, meaning, shared = false } = trace.variables[variables[0]];
      if (shared !== (scope === "shared")) continue;
      const row = element("tr", "", element("th", "scope", heading), element("th", "name", array ?? name, element("span", "meaning", meaning ?? "")));
      for (const threads of shared ? groups.slice(0, 1) : groups) row.append(cell(variables, threads));
      body.append(row);
      heading = "";
    }
  }
  const head = element("tr", "", element("th"), element("th"));
  for (const threads of groups) head.append(columnHeading(trace, threads));
  byId("values").replaceChildren(element("thead", "", head), body);
  const focus = body.querySelector(".changed")?.closest("td");
  if (focus) reveal(byId("values").parentNode, focus.offsetTop, focus.offsetHeight);
}

function columnHeading(trace, threads) {
  const name = fullChip(threads), [first] = threads, line = trace.position(first)[0]?.line;
  name.classList.toggle("ended", trace.ended(first));
  const role = first.name.startsWith(first.role) ? "" : first.role;
  const facts = [threads.length > 1 && name.title, role, trace.ended(first) ? "ended" : line && `line ${line}`];
  return element("th", "", name, element("small", "", facts.filter(Boolean).join(" · ")));
}
