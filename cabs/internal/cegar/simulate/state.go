// Package simulate runs a path symbolically and bit-precisely, with a copy of the locals for each thread.
package simulate

import (
	"fmt"
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

type values map[*term.Term]*term.Term

// State gives each variable its value, as a term over the inputs read so far. It never changes.
type State struct {
	shared values
	locals []values // by thread
}

func newState(shared, locals values, threads int) State {
	return State{shared, slices.Repeat([]values{locals}, threads)}
}

// Threads counts the threads that have started.
func (s State) Threads() int { return len(s.locals) }

// Value returns the value of a term without inputs in a thread.
func (s State) Value(thread int, t *term.Term) *term.Term { return s.reader(thread, 0)(t) }

// reader returns the values of terms in a thread. Readers of one epoch read the same inputs.
func (s State) reader(thread, epoch int) func(*term.Term) *term.Term {
	return term.Rewriter(func(t *term.Term) *term.Term {
		switch {
		case t.Op() != term.OpVar:
			return nil
		case s.shared[t] != nil:
			return s.shared[t]
		case s.locals[thread][t] != nil:
			return s.locals[thread][t]
		}
		return t.Renamed(fmt.Sprintf("%s!%d", t.Name(), epoch))
	})
}

func (s State) assign(thread int, assigns []ir.Assign, read func(*term.Term) *term.Term) State {
	var shared, locals values
	for _, a := range assigns {
		changed, old := &locals, s.locals[thread]
		if s.shared[a.Var] != nil {
			changed, old = &shared, s.shared
		}
		if *changed == nil {
			*changed = maps.Clone(old)
		}
		(*changed)[a.Var] = read(a.Value)
	}
	if shared != nil {
		s.shared = shared
	}
	if locals != nil {
		s.locals = slices.Clone(s.locals)
		s.locals[thread] = locals
	}
	return s
}

// spawn ignores the thread bound: a thread beyond it is one that never moves.
func (s State) spawn(parent int) State {
	s.locals = append(slices.Clip(s.locals), s.locals[parent])
	return s
}
