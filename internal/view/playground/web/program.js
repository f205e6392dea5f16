// A program is a text with its options, as the user has typed them: { name, source, threads, constants, checks }.
export const allChecks = ["safety", "deadlock", "progress"];

// With more, a browser's text box holds up the page.
export const mostBytes = 256 << 10;
const mostLines = 10_000;

export class TooLarge extends Error {
  constructor() { super(`the playground takes programs of up to ${mostBytes >> 10} KiB and ${mostLines.toLocaleString("en")} lines; bboom check takes larger ones`); }
}

export const isTooLarge = source => source.length > mostBytes || new Blob([source]).size > mostBytes || source.split(/\r\n?|\n/, mostLines + 2).length > mostLines + 1;

// Makes a program of data from anywhere: a link, the browser's storage, a file.
export function programOf({ name, source, threads, constants, checks }) {
  if (typeof source !== "string") throw new Error("it has no program");
  const word = value => typeof value === "string" ? value.slice(0, 1000) : "";
  return {
    name: /^[\p{L}\p{N}_][\p{L}\p{N}_ .+-]{0,80}\.bp$/u.test(word(name)) ? name : "program.bp", // it names the download
    source: source.replace(/\r\n?/g, "\n"), // as the text box would
    threads: word(threads),
    constants: word(constants),
    checks: Array.isArray(checks) ? allChecks.filter(check => checks.includes(check)) : allChecks,
  };
}

// Returns the request for a task, or throws what is wrong with the options.
export function requestFor(task, { name, source, threads, constants, checks }) {
  const request = { task, name, source, constants: constants.replace(/(^|\s)-D/g, " ").replace(/\s*=\s*/g, "=").match(/[^\s,]+/g) ?? [] };
  if (task === "diagnose" || task === "format") return request;
  if (/^\s*0*[1-9]\d{0,8}\s*$/.test(threads)) request.threads = Number(threads);
  else if (!/^\s*(any)?\s*$/i.test(threads)) throw new Error("give a number of threads from 1 on, or leave the field empty for any number");
  if (task !== "check") return request;
  if (checks.length === 0) throw new Error("choose at least one of safety, deadlock and progress");
  return { ...request, checks, wantsPage: true };
}

// Returns the options of each comment "// expect FLAGS: ANSWER", with which a lesson says what to try.
export function variationsOf(source) {
  const mostShown = 12;
  return (source.match(/^\/\/ expect( [^:\n]{1,200})?:/gm) ?? []).slice(0, mostShown).map(comment => {
    const flags = comment.slice("// expect".length, -1).trim();
    const values = flag => [...flags.matchAll(new RegExp(`(?:^| )${flag} (\\S+)`, "g"))].map(match => match[1]);
    const checks = values("--check").flatMap(list => list.split(","));
    return {
      flags,
      options: { threads: values("-n").at(-1) ?? "", constants: values("-D").join(" "), checks: allChecks.filter(check => checks.length === 0 || checks.includes(check)) },
    };
  });
}
