// The panel in which the user is the scheduler. It keeps only the script; the engine plays that from its start each time.
import { byId, element } from "./shared.js";
import { drawBoard, visitorsOf } from "./board.js";
import { whyNot } from "./problems.js";
import { requestFor } from "./program.js";
import { recall, remember } from "./store.js";

export class SchedulePanel {
  // #run is { asked, start, turns, done }, where the turns from done on were undone.
  #run = recall("schedule");
  // #open is a turn that still has prompts to answer.
  #open;
  #shown;
  #pending;
  #queue = Promise.resolve();

  constructor(workspace, editor, ask) {
    Object.assign(this, { workspace, editor, ask });
    const back = () => this.#act(run => this.#open ? run : { ...run, done: Math.max(run.done - 1, 0) });
    byId("undo").addEventListener("click", back);
    byId("redo").addEventListener("click", () => this.#act(run => ({ ...run, done: Math.min(run.done + 1, run.turns.length) })));
    byId("restart").addEventListener("click", () => this.#act(run => ({ ...run, done: 0 })));
    byId("work").addEventListener("keydown", event => {
      if (byId("schedule-panel").hidden || event.target.matches("input, select") || event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key === "Backspace") back();
      if (/^\d$/.test(event.key)) this.#move(Number(event.key));
    });
    workspace.addEventListener("change", () => this.refresh());
  }

  get #asked() { return JSON.stringify({ ...this.workspace.program, checks: undefined }); }

  // A script belongs to one text. It is kept until the next move, in case the edit is undone.
  get #current() { return this.#run?.asked === this.#asked ? this.#run : { asked: this.#asked, start: {}, turns: [], done: 0 }; }

  refresh() {
    const wanted = byId("schedule-panel").hidden ? undefined : this.#asked;
    byId("editor").classList.toggle("scheduled", wanted !== undefined);
    if (wanted === this.#shown) return;
    this.#shown = wanted;
    this.#pending?.abort();
    this.#pending = new AbortController();
    if (wanted === undefined) this.editor.seat(new Map());
    else this.#enqueue(signal => this.#play(this.#current, undefined, signal, false));
  }

  // Actions wait for each other, so that quick clicks all count, each in the state that the one before has left.
  #enqueue(action) {
    const { signal } = this.#pending;
    this.#queue = this.#queue.then(() => signal.aborted || action(signal)).catch(error => signal.aborted || this.#refuse(error.message));
  }

  #act(change) { this.#enqueue(signal => this.#play(change(this.#current), undefined, signal, true)); }

  #move(thread) { this.#enqueue(signal => this.#play(this.#current, { thread, answers: [] }, signal, true)); }

  #answer(answers) {
    this.#enqueue(signal => this.#open && this.#play(this.#current, { ...this.#open, answers: [...this.#open.answers, ...answers] }, signal, true));
  }

  async #play(run, turn, signal, isUsers) {
    const turns = [...run.turns.slice(0, run.done), ...turn ? [turn] : []];
    const response = await this.ask({ ...requestFor("schedule", this.workspace.program), script: { start: run.start, turns } }, signal);
    const { board } = response;
    if (!board) return this.#refuse(whyNot(response), isUsers);
    this.#open = board.prompts && turn;
    if (turn && !board.prompts && !board.refusal) run = { ...run, turns, done: turns.length };
    if (isUsers) remember("schedule", this.#run = run);
    return this.#draw(board, run, isUsers);
  }

  // The board stays if it is still that of the program, and only a user's action has failed.
  #refuse(why, keepsBoard) {
    const card = Object.assign(element("div", "card", element("p", "summary", "Cannot be run"), element("p", "", why)), { id: "refusal" });
    byId("refusal")?.remove();
    if (keepsBoard) {
      byId("board").prepend(card);
      return;
    }
    byId("board").replaceChildren(card);
    byId("population").textContent = "";
    this.editor.seat(new Map());
  }

  #draw(board, run, isUsers) {
    const last = board.past?.at(-1), focused = byId("board").contains(document.activeElement) ? document.activeElement.id : undefined;
    byId("board").replaceChildren(...drawBoard(board, {
      start: run.start,
      asking: this.#open?.thread,
      onStart: start => this.#act(run => ({ ...run, start, turns: [], done: 0 })),
      onMove: thread => this.#move(thread),
      onAnswer: answers => this.#answer(answers),
    }));
    byId("population").textContent = board.population;
    // A button that is really disabled would lose the focus.
    for (const [id, can] of Object.entries({ undo: run.done > 0 || this.#open, redo: run.done < run.turns.length, restart: run.done > 0 })) byId(id).ariaDisabled = !can;
    this.editor.seat(visitorsOf(board), last?.line);
    const seat = board.threads.find(seat => seat.thread === (last?.thread ?? 0));
    if (document.activeElement.id !== "source") this.editor.reveal(seat?.line ?? last?.line);
    if (!isUsers) return;
    byId("board").querySelector(".card")?.scrollIntoView({ block: "nearest" });
    byId("announcement").textContent = board.refusal ?? [last ? `Step ${run.done}: ${last.who}, ${last.statement}. ${last.effects ?? ""}` : "At the start.", board.finding?.title].join(" ");
    const next = byId("board").querySelector(".prompts :is(button, select, input)") ?? (focused !== undefined && (byId(focused) ?? byId(`seat-${last?.thread}`) ?? byId("schedule-panel")));
    if (next) next.focus({ preventScroll: !board.prompts });
  }
}
