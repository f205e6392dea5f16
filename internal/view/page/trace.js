// The trace as a machine that can be wound to any step. It does not touch the document.
class Trace {
  constructor({ verdict, variables = [], threads = [], initial = [], steps = [], finding }) {
    this.finding = finding;
    this.variables = variables;
    this.shared = [];
    this.threads = threads.map((thread, id) => ({ name: `T${id}`, short: thread.name ?? `T${id}`, ...thread, id, values: [], steps: [], done: 0, born: 0 }));
    const failing = finding ? finding.clashing ?? 0 : Number(verdict === "unsafe");
    this.steps = steps.map((step, i) => ({ ...step, number: i + 1, fails: i >= steps.length - failing }));
    this.clash = this.steps.filter(step => finding && step.fails);
    for (const change of initial) this.set(change, change.value);
    for (const thread of this.threads) thread.history = JSON.stringify([thread.role, thread.values, thread.rests]);
    for (const step of this.steps) this.record(step);
    this.now = steps.length;
  }

  valuesOf(change) {
    return this.variables[change.variable].shared ? this.shared : this.threads[change.thread].values;
  }

  set(change, value) {
    this.valuesOf(change)[change.variable] = value;
  }

  // Runs a step for the first time, noting the old values so that it can be undone.
  record(step) {
    const thread = this.threads[step.thread];
    thread.done = thread.steps.push(step);
    step.starts = (step.starts ?? []).map(id => this.threads[id]);
    for (const child of step.starts) child.born = step.number;
    step.reads ??= [];
    const quiet = [...(step.forgets ?? []).map(variable => ({ variable, thread: step.thread })), ...step.reads];
    step.changes = [...quiet, ...step.changes ?? []];
    step.own = [];
    step.reached = new Set();
    for (const [i, change] of step.changes.entries()) {
      change.old = this.valuesOf(change)[change.variable];
      this.set(change, change.value);
      if (change.old === change.value || i < quiet.length) continue;
      if (this.variables[change.variable].shared || change.thread === step.thread) {
        step.own.push(change);
      } else if (this.threads[change.thread].born !== step.number) {
        step.reached.add(change.thread);
        this.threads[change.thread].history += `;${step.number},${change.variable},${change.value}`;
      }
    }
  }

  // Winds to the state after the given number of steps.
  seek(target) {
    target = Math.max(0, Math.min(target, this.steps.length));
    while (this.now < target) {
      const step = this.steps[this.now++];
      for (const change of step.changes) this.set(change, change.value);
      this.threads[step.thread].done++;
    }
    while (this.now > target) {
      const step = this.steps[--this.now];
      for (const change of [...step.changes].reverse()) this.set(change, change.old);
      this.threads[step.thread].done--;
    }
  }

  get current() {
    return this.steps[this.now - 1];
  }

  // The nearest step in a direction that changes something or ends a thread, or else that end of the trace.
  nextChange(direction) {
    const ends = step => this.threads[step.thread].ends && this.threads[step.thread].steps.at(-1) === step;
    const quiet = step => step && step.own.length === 0 && step.reached.size === 0 && step.starts.length === 0 && !ends(step);
    let number = this.now + direction;
    while (quiet(this.steps[number - 1])) number += direction;
    return number;
  }

  ended(thread) {
    return Boolean(thread.ends) && thread.done === thread.steps.length;
  }

  position(thread) {
    const latest = thread.steps[thread.done - 1], next = thread.steps[thread.done];
    if (latest?.fails) return latest.at ?? [];
    return (next ? next.from ?? next.at : thread.rests) ?? [];
  }

  get atEnd() {
    return this.now === this.steps.length;
  }

  // The number of the step after this one. The last step of a loop leads back to its first.
  get following() {
    return this.atEnd && this.inLoop(this.current) ? this.finding.loop.start + 1 : this.now + 1;
  }

  inLoop(step) {
    return step?.number > this.finding?.loop?.start;
  }

  starves(thread, step) {
    return thread.id === this.finding?.loop?.starving && step.number > this.finding.loop.since;
  }

  // The threads that exist now, as lists. If grouped, a list has those in one state that the step treated alike.
  groups(grouped) {
    const started = this.threads.filter(thread => thread.born <= this.now);
    return partition(started, thread => grouped && thread.id !== this.current?.thread
      ? JSON.stringify([thread.role, this.position(thread), this.ended(thread), thread.values, this.current?.reached.has(thread.id)])
      : thread.id);
  }

  // One lane for each thread. If grouped, bystanders with the same history share a lane.
  lanes(grouped) {
    return partition(this.threads, thread => grouped && thread.steps.length === 0 && thread.born === 0 ? thread.history : thread.id);
  }
}

// A page's data without the second listing, and without all that belongs to it.
function untranslated(data) {
  const own = changes => changes?.filter(change => !data.variables[change.variable].translated);
  return {
    ...data, listings: data.listings.slice(0, 1), initial: own(data.initial), variables: data.variables?.map(variable => ({ ...variable, hidden: variable.translated })),
    steps: data.steps?.map(step => ({ ...step, beside: "", broadcast: false, changes: own(step.changes) })),
  };
}

function partition(items, keyOf) {
  const parts = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!parts.has(key)) parts.set(key, []);
    parts.get(key).push(item);
  }
  return [...parts.values()];
}

// Writes threads in ascending order as "T0, T2–T9".
function threadNames(threads) {
  const runs = [];
  for (const thread of threads) {
    if (runs.at(-1)?.last.id === thread.id - 1 && runs.at(-1).last.role === thread.role) runs.at(-1).last = thread;
    else runs.push({ first: thread, last: thread });
  }
  const names = runs.map(({ first, last }) => first === last ? first.name : `${first.name}–${last.name}`);
  return names.slice(0, 4).join(", ") + (names.length > 4 ? ", …" : "");
}
