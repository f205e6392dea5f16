// Package sim steps a program under the control of commands, from a terminal or a pipe.
package sim

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// history is a run that can be wound back and forth.
type history struct {
	machine.Run
	// done counts the moves in effect. The later ones were undone, and can be redone.
	done int
	// fails is whether the last move, undone or not, fails an assertion.
	fails bool
}

func newHistory(m machine.Machine, initial machine.Choices) history {
	return history{Run: machine.Run{Machine: m, Schedule: machine.Schedule{Initial: initial}, States: []*machine.State{m.Start(initial)}}}
}

func (h *history) state() *machine.State { return h.States[h.done] }

func (h *history) failed() bool { return h.fails && h.done == len(h.Moves) }

var errFailed = errors.New("an assertion has failed; undo or reset to go on")

var errDeadEnd = errors.New("with that choice the thread could not get through its atomic section")

// after returns the state to which a move leads, unless that is a dead end in an atomic section.
func (h *history) after(move machine.Move) (*machine.State, error) {
	next, err := h.Apply(h.state(), move)
	if err == nil && h.Stuck(next) {
		return nil, errDeadEnd
	}
	return next, err
}

// take makes a move, in place of any that were undone.
func (h *history) take(move machine.Move, fails bool) error {
	next := h.state()
	if !fails {
		var err error
		next, err = h.after(move)
		if err != nil {
			return err
		}
	}
	h.Moves, h.States = append(h.Moves[:h.done], move), append(h.States[:h.done+1], next)
	h.done, h.fails = h.done+1, fails
	return nil
}

func (h *history) result() (report.Result, error) {
	schedule := machine.Schedule{Initial: h.Initial, Moves: h.Moves[:h.done]}
	if h.failed() {
		schedule.Finding.Kind = machine.FailingMove
	}
	result, err := h.Record(schedule)
	if !h.failed() {
		result.Reason = "this is one run, saved from a simulation"
	}
	return result, err
}

// someMove finds a move of a thread. If decided is false, a constraint on very many stars kept it from telling.
func (h *history) someMove(thread machine.ThreadID) (move machine.Move, found, decided bool) {
	const patience = 2 * time.Second
	e := &machine.Enumerator{Machine: h.Machine, UpToSymmetry: true}
	timer := time.AfterFunc(patience, func() { e.Stop.Store(true) })
	e.Successors(h.state(), thread, func(next *machine.State, way machine.Way) {
		if !found && !h.Stuck(next) {
			move, found = h.MoveBetween(h.state(), next, thread, way), true
			e.Stop.Store(true)
		}
	})
	return move, found, timer.Stop() || found
}

// randomStep lets a random thread that can move do so, and reports whether there was one.
func (h *history) randomStep(random *rand.Rand) (bool, error) {
	for _, number := range random.Perm(len(h.state().Threads)) {
		thread := machine.ThreadID(number)
		if !h.state().CanRun(thread) {
			continue
		}
		some, enabled, _ := h.someMove(thread)
		if h.Fails(h.state(), thread) && (!enabled || random.IntN(2) == 0) {
			return true, h.take(machine.Move{Thread: thread}, true)
		}
		if !enabled {
			continue
		}
		const attempts = 50 // a constraint may reject most choices
		for range attempts {
			move := machine.Move{Thread: thread, Way: machine.Way{Successor: random.IntN(len(h.Stmt(h.state(), thread).Next))}, Choices: toss(random, h.stars(thread))}
			if h.take(move, false) == nil {
				return true, nil
			}
		}
		return true, h.take(some, false)
	}
	return false, nil
}

func toss(random *rand.Rand, cells []machine.Cell) machine.Choices {
	choices := machine.Choices{}
	for _, cell := range cells {
		choices[cell] = template.Value(random.IntN(2))
	}
	return choices
}

// stars lists the cells to which a thread's statement can give either value.
func (h *history) stars(thread machine.ThreadID) (cells []machine.Cell) {
	s := h.state()
	for _, a := range h.Stmt(s, thread).Assignments {
		for owner := range machine.ThreadID(len(s.Threads)) {
			if a.Target.Passive != (owner != thread) || !s.Threads[owner].Live() || h.Eval(a.Value, s, thread, owner) != machine.Either {
				continue
			}
			cell := machine.Cell{Thread: owner, Var: a.Target.Var}
			if h.IsShared(cell.Var) {
				cell.Thread = machine.Nobody
			}
			cells = append(cells, cell)
		}
	}
	return cells
}

// initialStars lists the cells that are declared with no value.
func (h *history) initialStars() (cells []machine.Cell) {
	for _, cell := range h.Cells(h.States[0]) {
		if h.Vars[cell.Var].Init.Size() > 1 {
			cells = append(cells, cell)
		}
	}
	return cells
}

func (h *history) checkThread(thread machine.ThreadID) error {
	switch s := h.state(); {
	case thread < 0 || int(thread) >= len(s.Threads):
		return fmt.Errorf("there is no thread %d; the last is %d", thread, len(s.Threads)-1)
	case !s.Threads[thread].Live():
		return fmt.Errorf("thread %d has ended", thread)
	case !s.CanRun(thread):
		return fmt.Errorf("thread %d is in an atomic section, so thread %d must wait", s.Atomic, thread)
	}
	return nil
}
