package machine

import (
	"errors"
	"fmt"

	"bboom/internal/core/template"
)

// Move is one step, with every choice settled.
type Move struct {
	Thread ThreadID
	// Successor indexes the statement's Next: a goto's label, or 0 for true and 1 for false.
	Successor int
	Choices   Choices
}

// Apply returns the state after a move, or says why the move is not possible.
func (m Machine) Apply(s *State, move Move) (*State, error) {
	if err := m.checkRunnable(s, move.Thread); err != nil {
		return nil, err
	}
	stmt := m.Stmt(s, move.Thread)
	if move.Successor < 0 || move.Successor >= len(stmt.Next) {
		return nil, fmt.Errorf("the statement has no choice %d", move.Successor)
	}
	c := context{before: s, after: s.Clone(), active: move.Thread}
	for _, w := range writes(nil, stmt, s, move.Thread) {
		c.passive = w.thread
		cell := c.after.at(w.thread, w.Target.Var)
		*cell = move.Choices.pick(s.cell(w.thread, w.Target.Var), c.eval(w.Value), *cell)
	}
	if !c.holds(stmt, move.Successor) {
		return nil, errors.New("the statement's condition does not allow this step")
	}
	m.advance(c.after, move.Thread, stmt, move.Successor)
	return c.after, nil
}

func (m Machine) checkRunnable(s *State, thread ThreadID) error {
	switch {
	case thread < 0 || int(thread) >= len(s.Threads):
		return fmt.Errorf("there is no thread %d", thread)
	case !s.Threads[thread].Live():
		return fmt.Errorf("thread %d has ended", thread)
	case !s.CanRun(thread):
		return fmt.Errorf("thread %d is in an atomic section, so thread %d cannot run", s.Atomic, thread)
	}
	return nil
}

// write is an assignment to one thread's copy of its target.
type write struct {
	*template.Assignment
	thread ThreadID
}

// writes appends what a statement writes: for the active thread, and then for each passive one in turn.
func writes(list []write, stmt *template.Stmt, s *State, active ThreadID) []write {
	add := func(thread ThreadID) {
		for i := range stmt.Assignments {
			if a := &stmt.Assignments[i]; a.Target.Passive == (thread != active) {
				list = append(list, write{a, thread})
			}
		}
	}
	add(active)
	if len(list) < len(stmt.Assignments) {
		for j := s.nextPassive(Nobody, active); j != Nobody; j = s.nextPassive(j, active) {
			add(j)
		}
	}
	return list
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
		s.addThread(stmt.Child, s.Threads[thread].Locals)
	}
}

// MoveBetween returns the move by which a thread, going to the given successor, turns before into after.
func (m Machine) MoveBetween(before, after *State, thread ThreadID, successor int) Move {
	move := Move{Thread: thread, Successor: successor, Choices: Choices{}}
	for _, w := range writes(nil, m.Stmt(before, thread), before, thread) {
		cell := before.cell(w.thread, w.Target.Var)
		move.Choices[cell] = after.Value(cell)
	}
	return move
}
