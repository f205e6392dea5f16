// Puts the parts of the page together, and connects the options, the tabs and the keys.
import { byId } from "./shared.js";
import { CheckPanel } from "./check.js";
import { Editor } from "./editor.js";
import { engineFor, fetched } from "./engine.js";
import { Library } from "./library.js";
import { Problems, whyNot } from "./problems.js";
import { requestFor } from "./program.js";
import { SchedulePanel } from "./schedule.js";
import { recall, remember } from "./store.js";
import { Workspace, notify } from "./workspace.js";

const setup = await fetched("setup.json").then(response => response.json()).catch(error => {
  notify(`The playground cannot start: ${error.message}.`);
  throw error;
});
const ask = engineFor(setup), workspace = new Workspace();
const editor = new Editor(setup.keywords, source => workspace.edit({ source }));
let isFixed = false; // whether the program itself says how many threads it has

workspace.addEventListener("open", () => {
  editor.text = workspace.program.source;
  isFixed = false;
});
workspace.addEventListener("change", showOptions);
new Problems(workspace, editor, ask, ({ fixed }) => {
  isFixed = fixed;
  showOptions();
});
const checker = new CheckPanel(workspace, editor, ask), scheduler = new SchedulePanel(workspace, editor, ask);

function showOptions() {
  const { threads, constants } = workspace.program, usual = byId("check-panel").hidden ? "few" : "any";
  Object.assign(byId("threads"), { disabled: isFixed && threads === "", placeholder: isFixed ? "fixed" : usual });
  for (const [id, value] of Object.entries({ threads, constants })) {
    if (byId(id).value !== value) byId(id).value = value;
  }
}

const tabs = ["check", "schedule"];

function selectTab(chosen) {
  for (const tab of tabs) {
    Object.assign(byId(`${tab}-tab`), { ariaSelected: tab === chosen, tabIndex: tab === chosen ? 0 : -1 });
    byId(`${tab}-panel`).hidden = tab !== chosen;
  }
  remember("tab", chosen);
  showOptions();
  scheduler.refresh();
}

function check() {
  selectTab("check");
  checker.start();
}

async function format() {
  const { program } = workspace, response = await ask(requestFor("format", program));
  notify(response.formatted === undefined ? `The program cannot be formatted: ${whyNot(response)}` : "");
  if (workspace.program.source === program.source && ![undefined, program.source].includes(response.formatted)) editor.rewrite(response.formatted);
}

for (const id of ["threads", "constants"]) {
  byId(id).addEventListener("input", event => workspace.edit({ [id]: event.target.value }));
  byId(id).addEventListener("keydown", event => {
    if (event.key === "Enter" && !byId("check-panel").hidden) check();
  });
}
tabs.forEach((tab, i) => {
  byId(`${tab}-tab`).addEventListener("click", () => selectTab(tab));
  byId(`${tab}-tab`).addEventListener("keydown", event => {
    if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
    selectTab(tabs[1 - i]);
    byId(`${tabs[1 - i]}-tab`).focus();
  });
});
byId("format").addEventListener("click", format);
addEventListener("keydown", event => {
  if (!(event.ctrlKey || event.metaKey) || document.querySelector("dialog[open]")) return;
  const action = { Enter: check, s: () => byId(workspace.origin.file ? "save" : "download").click() }[event.key];
  if (!action) return;
  event.preventDefault();
  action();
});

await new Library(workspace, setup).start();
selectTab(tabs.includes(recall("tab")) ? recall("tab") : "check");
checker.restoreTrace();
