package machine

import (
	"slices"
	"sync/atomic"
)

// Enumerator lists initial states and successors: the paper's exec. It reuses one state, so visitors must clone to keep it.
type Enumerator struct {
	Machine
	// UpToSymmetry leaves out states that only permute the choices of neighbouring threads that were equal.
	UpToSymmetry bool
	// Stop ends an enumeration early. One statement can have billions of outcomes.
	Stop atomic.Bool

	next   State
	writes []write
	stars  []star
}

// star is a cell that can take either value.
type star struct {
	value  *bool
	thread ThreadID
}

// Initial visits each initial state.
func (e *Enumerator) Initial(visit func(*State)) {
	start := e.Start(nil)
	e.next.copyFrom(start)
	e.stars = e.stars[:0]
	for _, cell := range e.Cells(start) {
		if literal(e.Vars[cell.Var].Init) == Either {
			e.stars = append(e.stars, star{e.next.at(cell.Thread, cell.Var), cell.Thread})
		}
	}
	e.choose(start, Nobody, func() { visit(&e.next) })
}

// Successors visits each state to which a thread can step, with the index of the successor statement.
func (e *Enumerator) Successors(s *State, thread ThreadID, visit func(next *State, successor int)) {
	if !s.CanRun(thread) {
		return
	}
	stmt := e.Stmt(s, thread)
	e.next.copyFrom(s)
	c := context{before: s, after: &e.next, active: thread, stop: &e.Stop}
	e.writes, e.stars = writes(e.writes[:0], stmt, s, thread), e.stars[:0]
	for _, w := range e.writes {
		c.passive = w.thread
		cell, values := e.next.at(w.thread, w.Target.Var), c.eval(w.Value)
		*cell = values == One
		if values == Either {
			e.stars = append(e.stars, star{cell, w.thread})
		}
	}
	e.choose(s, thread, func() {
		for successor := range stmt.Next {
			if c.holds(stmt, successor) {
				e.advance(&e.next, thread, stmt, successor)
				visit(&e.next, successor)
				e.next.Threads, e.next.Atomic = e.next.Threads[:len(s.Threads)], s.Atomic
			}
		}
	})
}

// choose calls done once for each way of settling the stars, which come grouped by thread.
// It counts in binary rather than recursing, because many threads can have millions of stars.
func (e *Enumerator) choose(before *State, active ThreadID, done func()) {
	stars := e.stars
	for _, s := range stars {
		*s.value = false
	}
	for settled := 0; !e.Stop.Load(); {
		if settled == len(stars) {
			done()
		} else {
			thread := stars[settled].thread
			settled++
			if settled < len(stars) && stars[settled].thread == thread || !e.permutesAnother(thread, before, active) {
				continue
			}
		}
		for ; settled > 0 && *stars[settled-1].value; settled-- {
			*stars[settled-1].value = false
		}
		if settled == 0 {
			return
		}
		settled--
		*stars[settled].value = true
	}
}

// permutesAnother reports whether a passive thread was equal to the one before it and has now chosen lower values.
func (e *Enumerator) permutesAnother(thread ThreadID, before *State, active ThreadID) bool {
	return e.UpToSymmetry && thread > 0 && thread != active && thread-1 != active &&
		before.Threads[thread].Equal(before.Threads[thread-1]) &&
		slices.CompareFunc(e.next.Threads[thread].Locals, e.next.Threads[thread-1].Locals, compareBools) < 0
}

func compareBools(a, b bool) int { return int(only(a)) - int(only(b)) }

// Equal reports whether two threads are in the same local state.
func (t Thread) Equal(other Thread) bool {
	return t.PC == other.PC && slices.Equal(t.Locals, other.Locals)
}
