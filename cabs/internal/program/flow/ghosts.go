package flow

import (
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Passive returns the name of a local in a thread other than the one that takes a step.
func Passive(local *term.Term) *term.Term { return local.Renamed("[" + local.Name() + "]") }

// AddGhosts looks at a shared variable that threads step by a constant. If it
// hands out tickets, or else as if it counted threads, it adds axioms which say so,
// over ghost variables: no guard reads those, so they change nothing that the program does.
// It returns the predicates through which the axioms can help.
// If maxThreads is positive, the axioms may rely on there being no more threads.
func (g *Graph) AddGhosts(counter *term.Term, maxThreads int, solver *smt.Solver) []*term.Term {
	if v := g.Var(counter); v == nil || !v.Shared || counter.Sort().Array {
		return nil
	}
	var writers, steppers []*Edge
	for _, e := range g.Edges() {
		if e.From.solo || e.valueOf(counter) == counter {
			continue
		}
		writers = append(writers, e)
		if e.step(counter).IsConst() && (steppers == nil || e.step(counter) == steppers[0].step(counter)) {
			steppers = append(steppers, e)
		}
	}
	if len(steppers) == 0 || g.spawnsAfter(steppers) { // a child would inherit its parent's ghosts
		return nil
	}
	if len(steppers) == len(writers) {
		if predicates := g.addTickets(counter, writers, solver); predicates != nil {
			return predicates
		}
	}
	return g.addHeadCount(counter, writers, steppers, maxThreads)
}

func (e *Edge) valueOf(v *term.Term) *term.Term { return e.Precondition()(v) }

func (e *Edge) step(v *term.Term) *term.Term { return term.Sub(e.valueOf(v), v) }

func (e *Edge) alsoAssign(v, value *term.Term) {
	e.Assigns = append(slices.Clip(e.Assigns), ir.Assign{Var: v, Value: value})
}

func (g *Graph) spawnsAfter(edges []*Edge) (found bool) {
	var starts []*Location
	for _, e := range edges {
		starts = append(starts, e.To)
	}
	reach(starts, func(l *Location) {
		found = found || slices.ContainsFunc(l.Out, func(e *Edge) bool { return e.Child != nil })
	})
	return found
}

// addMark adds a local of one bit, at first 0 and live everywhere.
func (g *Graph) addMark(name string) *term.Term {
	mark := term.Var(name, term.Bits(1), false)
	g.declare(Var{Term: mark, Init: term.Const(1, 0)})
	for _, l := range g.Locations {
		l.live.SetBit(&l.live, g.Var(mark).Index, 1)
	}
	return mark
}

// addTickets is for a counter that never wraps. A local that takes its value as it is stepped differs from thread to thread.
func (g *Graph) addTickets(counter *term.Term, steppers []*Edge, solver *smt.Solver) (predicates []*term.Term) {
	for _, e := range steppers {
		solver.Forget()
		if !solver.Refutes(append(slices.Clip(e.Guard), term.Not(term.Below(counter, e.valueOf(counter))))...) {
			return nil
		}
	}
	for _, a := range steppers[0].Assigns {
		ticket := a.Var
		if !g.IsLocal(ticket) || !slices.Equal(g.VarsOf(a.Value), []*term.Term{counter}) || !distinguishes(a.Value, counter, solver) {
			continue
		}
		holds := g.addMark("holds#" + ticket.Name())
		for _, e := range g.Edges() {
			if value := e.valueOf(ticket); value != ticket {
				e.alsoAssign(holds, term.FromBool(term.Truth(value == a.Value && slices.Contains(steppers, e)), 1))
			}
		}
		both := term.And(term.NonZero(holds), term.NonZero(Passive(holds)))
		g.Axioms = append(g.Axioms, term.Implies(both, term.Ne(ticket, Passive(ticket))))
		predicates = append(predicates, term.NonZero(holds))
	}
	return predicates
}

// distinguishes reports whether a function of one variable is injective.
func distinguishes(f, v *term.Term, solver *smt.Solver) bool {
	other := Passive(v)
	return solver.Refutes(term.Ne(v, other), term.Eq(f, term.Substitute(f, equations{v: other})))
}

// addHeadCount counts the threads whose last write to the counter stepped it.
// The count sticks at its largest value, so it is never less than two while two threads are counted.
func (g *Graph) addHeadCount(counter *term.Term, writers, steppers []*Edge, maxThreads int) []*term.Term {
	width := counter.Width()
	if width < 2 {
		return nil
	}
	number := func(n uint64) *term.Term { return term.Const(width, n) }
	mark, count := g.addMark("counted#"+counter.Name()), term.Var("threads#"+counter.Name(), counter.Sort(), false)
	g.declare(Var{Term: count, Init: number(0), Shared: true})
	counted, stuck := term.NonZero(mark), term.Eq(count, number(term.Mask(width)))
	for _, e := range writers {
		enters := slices.Contains(steppers, e)
		change := number(term.Mask(width))
		if enters {
			change = number(1)
		}
		e.alsoAssign(mark, term.FromBool(term.Truth(enters), 1))
		e.alsoAssign(count, term.Ite(term.Or(stuck, term.Is(counted, enters)), count, term.Add(count, change)))
	}
	other := term.NonZero(Passive(mark))
	inStep := term.Eq(counter, term.Add(g.Var(counter).Init, term.Mul(count, steppers[0].step(counter))))
	g.Axioms = append(g.Axioms, term.Implies(counted, term.NonZero(count)), term.Implies(other, term.NonZero(count)),
		term.Implies(term.And(counted, other), term.Ult(number(1), count)))
	if maxThreads > 0 && uint64(maxThreads) < term.Mask(width) {
		g.Axioms = append(g.Axioms, term.Ule(count, number(uint64(maxThreads))))
	}
	return []*term.Term{counted, term.NonZero(count), inStep}
}

// Known returns the axioms, and with them the guard of a step. Those about a passive thread
// are of use only to conclusions about one, and false where there is none.
func (g *Graph) Known(guard []*term.Term, aboutPassive bool) []*term.Term {
	known := slices.Clip(guard)
	for _, axiom := range g.Axioms {
		if aboutPassive || len(g.inputs([]*term.Term{axiom})) == 0 {
			known = append(known, axiom)
		}
	}
	return known
}

// Crowded reports whether nothing in the program bounds its threads.
func (g *Graph) Crowded() bool {
	return g.Replicated || slices.ContainsFunc(g.Edges(), func(e *Edge) (again bool) {
		if e.Child != nil {
			reach(e.successors(), func(l *Location) { again = again || l == e.From })
		}
		return again
	})
}
