// What the browser keeps: the state of this tab, which a reload brings back, and the drafts, which outlast it.
// Keys have a version, since drafts are users' work. Storage may be full or forbidden, which is never an error here.
import { programOf } from "./program.js";

const prefix = "bboom.v1.", draftPrefix = prefix + "draft.";

function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function write(storage, key, value) {
  return attempt(() => {
    window[storage].setItem(key, JSON.stringify(value));
    return true;
  }) ?? false;
}

const read = (storage, key) => attempt(() => JSON.parse(window[storage].getItem(key))) ?? undefined;

// Several playgrounds may share a host.
const tabKey = part => `${prefix}${location.pathname.replace(/index\.html$/, "")}.${part}`;

export const recall = part => read("sessionStorage", tabKey(part));

// Returns whether the value is kept. An older one never stays in its place.
export function remember(part, value) {
  if (write("sessionStorage", tabKey(part), value ?? null)) return true;
  attempt(() => sessionStorage.removeItem(tabKey(part)));
  return false;
}

export const newDraft = () => `${Date.now().toString(36)}${Math.random().toString(36).slice(2, 8)}`;
export const keepDraft = (id, program) => write("localStorage", draftPrefix + id, { program, time: Date.now() });
export const dropDraft = id => attempt(() => localStorage.removeItem(draftPrefix + id));

// Returns { id, program, time } for each, the latest first.
export function drafts() {
  const keys = attempt(() => Object.keys(localStorage).filter(key => key.startsWith(draftPrefix))) ?? [];
  return keys.flatMap(key => attempt(() => {
    const { program, time } = read("localStorage", key);
    return { id: key.slice(draftPrefix.length), program: programOf(program), time };
  }) ?? []).sort((a, b) => b.time - a.time);
}
