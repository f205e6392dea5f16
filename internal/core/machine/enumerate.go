package machine

import (
	"slices"

	"bboom/internal/base/pace"
	"bboom/internal/core/guest"
	"bboom/internal/core/template"
)

// Enumerator lists initial states and successors: the paper's exec. It reuses one state, so visitors must clone to keep it.
type Enumerator struct {
	Machine
	// UpToSymmetry leaves out states that only permute the choices of neighbouring threads that were equal.
	UpToSymmetry bool
	// Stop ends an enumeration early. One statement can have billions of outcomes.
	Stop pace.Flag
	// Dead, if set, tells of a local, by its index, that a thread at pc cannot read. Initial gives it only one value.
	Dead func(pc template.PC, local int) bool
	// Meter, if set, is told of the work done.
	Meter guest.Meter

	unreported Effort
	next       State
	stars      []star
	ranges     []template.Range
}

// star is a cell that can take several values.
type star struct {
	value    *template.Value
	possible Possible
	thread   ThreadID
}

// Initial visits each initial state of the machine's division.
func (e *Enumerator) Initial(visit func(*State)) {
	start := e.Start(nil)
	e.next.CopyFrom(start)
	e.stars = e.stars[:0]
	for _, cell := range e.Cells(start) {
		if values := e.InitialValues(start, cell); values.Size() > 1 && !e.isDead(start, cell) {
			e.stars = append(e.stars, star{e.next.at(cell.Thread, cell.Var), Possible{values}, cell.Thread})
		}
	}
	e.choose(start, Nobody, func() bool {
		visit(&e.next)
		return true
	})
}

func (e *Enumerator) isDead(s *State, cell Cell) bool {
	return e.Dead != nil && cell.Thread != Nobody && e.Dead(s.Threads[cell.Thread].PC, int(cell.Var)-e.NumShared)
}

// Successors visits each state to which one statement of a thread leads, with the way there.
func (e *Enumerator) Successors(s *State, thread ThreadID, visit func(next *State, way Way)) {
	if !s.CanRun(thread) {
		return
	}
	for branch, pc := range e.Branches(s.Threads[thread].PC) {
		e.branchSuccessors(s, thread, branch, pc, func(next *State, way Way) bool {
			visit(next, way)
			return true
		})
	}
}

// branchSuccessors visits those of one branch, whose statement is at pc. It reports false as soon as visit does.
func (e *Enumerator) branchSuccessors(s *State, thread ThreadID, branch int, pc template.PC, visit func(*State, Way) bool) bool {
	stmt := &e.Stmts[pc]
	c := context{Template: e.Template, before: s, after: &e.next, active: thread, stop: &e.Stop}
	if !c.passable(stmt) {
		return true
	}
	e.next.CopyFrom(s)
	e.stars, e.ranges = e.stars[:0], e.ranges[:0]
	for w := range e.writes(stmt, s, thread) {
		c.passive = w.thread
		begin := len(e.ranges)
		e.ranges = c.appendValues(e.ranges, w.Value, e.Vars[w.Target.Var].Type)
		cell, possible := e.next.at(w.thread, w.Target.Var), tidied(e.ranges[begin:])
		*cell = possible[0].Min
		if !possible.Single() {
			e.stars = append(e.stars, star{cell, possible, w.thread})
		}
	}
	return e.choose(s, thread, func() bool {
		for successor := range stmt.Next {
			if c.holds(stmt, successor) {
				e.advance(&e.next, thread, stmt, successor)
				if !visit(&e.next, Way{branch, successor}) {
					return false
				}
				e.next.Threads, e.next.Atomic = e.next.Threads[:len(s.Threads)], s.Atomic
			}
		}
		return true
	})
}

// choose calls done once for each way of settling the stars, which come grouped by thread, until that returns false.
// It counts like an odometer rather than recursing, because many threads can have millions of stars.
func (e *Enumerator) choose(before *State, active ThreadID, done func() bool) bool {
	stars := e.stars
	for _, s := range stars {
		*s.value = s.possible[0].Min
	}
	perOutcome := Effort(4 + len(before.Threads) + len(before.Shared)/8)
	if e.Meter != nil && len(stars) > 0 {
		e.Spend(leastOutcomes(stars) - 1)
	}
	for settled := 0; !e.Stop.Load(); {
		if settled < len(stars) {
			thread := stars[settled].thread
			settled++
			if settled < len(stars) && stars[settled].thread == thread || !e.permutesAnother(thread, before, active) {
				continue
			}
		} else if !done() {
			return false
		}
		e.Spend(perOutcome)
		for ; settled > 0 && *stars[settled-1].value == stars[settled-1].possible.Last(); settled-- {
			*stars[settled-1].value = stars[settled-1].possible[0].Min
		}
		if settled == 0 {
			break
		}
		settled--
		*stars[settled].value = stars[settled].possible.After(*stars[settled].value)
	}
	return true
}

// permutesAnother reports whether a passive thread was equal to the one before it and has now chosen lower values.
func (e *Enumerator) permutesAnother(thread ThreadID, before *State, active ThreadID) bool {
	return e.UpToSymmetry && thread > 0 && thread != active && thread-1 != active &&
		before.Threads[thread].Equal(before.Threads[thread-1]) &&
		slices.Compare(e.next.Threads[thread].Locals, e.next.Threads[thread-1].Locals) < 0
}
