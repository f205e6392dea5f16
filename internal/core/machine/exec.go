package machine

import (
	"errors"
	"fmt"
	"iter"

	"bboom/internal/core/template"
)

// Way says which statement a thread runs, and where it goes from there.
type Way struct {
	// Branch indexes the Branches of the statement at which the thread stands. Without an either it is 0.
	Branch int
	// Successor indexes the Next of the statement that runs: a goto's label, or 0 for true and 1 for false.
	Successor int
}

// Move is one statement of one thread, with every choice settled.
type Move struct {
	Thread ThreadID
	Way
	Choices Choices
}

// StmtOf returns the statement that a live thread's move runs, or nil if there is no such branch.
func (m Machine) StmtOf(s *State, move Move) *template.Stmt {
	if pc, exists := m.BranchAt(s.Threads[move.Thread].PC, move.Branch); exists {
		return &m.Stmts[pc]
	}
	return nil
}

// Apply returns the state after a move, or says why the move is not possible.
func (m Machine) Apply(s *State, move Move) (*State, error) {
	if err := m.checkRunnable(s, move); err != nil {
		return nil, err
	}
	after := s.Clone()
	if err := m.execute(s, after, move); err != nil {
		return nil, err
	}
	return after, nil
}

// execute makes a runnable move in after, which must be equal to before.
func (m Machine) execute(before, after *State, move Move) error {
	stmt := m.StmtOf(before, move)
	if move.Successor < 0 || move.Successor >= len(stmt.Next) {
		return fmt.Errorf("the statement has no choice %d", move.Successor)
	}
	c := context{Template: m.Template, before: before, after: after, active: move.Thread}
	if !c.passable(stmt) {
		return errors.New("the statement can only fail here")
	}
	var room [4]template.Range
	for w := range m.writes(stmt, before, move.Thread) {
		c.passive = w.thread
		cell, possible := after.at(w.thread, w.Target.Var), tidied(c.appendValues(room[:0], w.Value, m.Vars[w.Target.Var].Type))
		*cell = move.Choices.pick(before.cell(w.thread, w.Target.Var), possible, *cell)
	}
	if !c.holds(stmt, move.Successor) {
		return errors.New("the statement's condition does not allow this step")
	}
	m.advance(after, move.Thread, stmt, move.Successor)
	return nil
}

func (m Machine) checkRunnable(s *State, move Move) error {
	switch thread := move.Thread; {
	case thread < 0 || int(thread) >= len(s.Threads):
		return fmt.Errorf("there is no thread %d", thread)
	case !s.Threads[thread].Live():
		return fmt.Errorf("thread %d has ended", thread)
	case !s.CanRun(thread):
		return fmt.Errorf("thread %d is in an atomic section, so thread %d cannot run", s.Atomic, thread)
	case m.StmtOf(s, move) == nil:
		return fmt.Errorf("the statement has no branch %d", move.Branch)
	}
	return nil
}

// write is an assignment to one thread's copy of its target.
type write struct {
	*template.Assignment
	thread ThreadID
}

// writes yields what a statement writes: for the active thread, and then for each passive one in turn.
func (m Machine) writes(stmt *template.Stmt, s *State, active ThreadID) iter.Seq[write] {
	return func(yield func(write) bool) {
		for thread, last := active, Nobody; thread != Nobody; thread = last {
			for i := range stmt.Assignments {
				a := &stmt.Assignments[i]
				if a.Target.Passive == (thread != active) && m.Owns(s.Threads[thread].Role, a.Target.Var) && !yield(write{a, thread}) {
					return
				}
			}
			if thread == active && !stmt.Broadcasts() {
				return
			}
			last = s.nextPassive(last, active)
		}
	}
}

// Written yields the cells to which a move assigns. Only its thread and branch matter.
func (m Machine) Written(s *State, move Move) iter.Seq[Cell] {
	return func(yield func(Cell) bool) {
		for w := range m.writes(m.StmtOf(s, move), s, move.Thread) {
			if !yield(s.cell(w.thread, w.Target.Var)) {
				return
			}
		}
	}
}

// advance does all that a statement does besides assigning.
func (m Machine) advance(s *State, thread ThreadID, stmt *template.Stmt, successor int) {
	next := stmt.Next[successor]
	s.Threads[thread].PC = next
	switch {
	case next == template.End || stmt.Kind == template.AtomicEnd:
		s.Atomic = Nobody
	case stmt.Kind == template.AtomicBegin:
		s.Atomic = thread
	}
	if stmt.Kind == template.Spawn && len(s.Threads) < int(m.Threads) {
		s.addThread(Thread{PC: stmt.Child, Locals: s.Threads[thread].Locals})
	}
}

// MoveBetween returns the move by which a thread, going the given way, turns before into after.
func (m Machine) MoveBetween(before, after *State, thread ThreadID, way Way) Move {
	move := Move{Thread: thread, Way: way}
	for cell := range m.Written(before, move) {
		if value := after.Value(cell); value != before.Value(cell) { // one that is not listed stays as it is
			move.Choices = move.Choices.with(cell, value)
		}
	}
	return move
}

// Opening is a cell to which a move can give several values.
type Opening struct {
	Cell
	Possible
}

// Openings lists what the Choices of a move settle. Only its thread and branch matter.
func (m Machine) Openings(s *State, move Move) (open []Opening) {
	c := context{Template: m.Template, before: s, active: move.Thread}
	for w := range m.writes(m.StmtOf(s, move), s, move.Thread) {
		c.passive = w.thread
		if possible := c.possible(w.Target.Var, w.Value); !possible.Single() {
			open = append(open, Opening{s.cell(w.thread, w.Target.Var), possible})
		}
	}
	return open
}
