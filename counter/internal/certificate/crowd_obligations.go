package certificate

import (
	"cmp"
	"fmt"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

const crowdsPreamble = `; Run "z3 FILE" or "cvc5 FILE". The answer unsat confirms what is covered: none of the %d obligations
; can be violated. They are that an invariant holds initially, that each step preserves it, and
; that it excludes each violation that is covered. They are free of quantifiers.
;
; A state has the shared variables, the place and the locals of one thread, the mover, and counts of
; the other live threads: n0 of them are of kind 0, and so on, and "strays" are of no kind. A place is
; the number of a statement, or -1 for a thread that has ended. If "locked", the mover is inside an
; atomic section, and inner0, inner1, ... are its kinds there. Otherwise it is any thread, and kind0
; says that it is of kind 0. Names that end in ' belong to the state after the mover's step: a statement or,
; in an atomic section, a run of statements to each of which only one way leads.
;
; The invariant is a formula over the shared variables and the numbers of threads of each kind, the
; mover included. A kind fixes a place and some locals. Where a formula speaks of a thread
; of a kind, it has those values for them, and an "unknown" for any other local. A "star" is a choice.
; At the start and in a broadcast, threads are "sent" to the kinds that one of them can become.

(set-logic ALL)
`

// Write returns the certificate that the invariant proves some checks of a template, and those of them that it covers.
// That is never progress, and deadlock only if it can say exactly when each kind of thread waits.
func (c *Crowds) Write(t *template.Template, checks report.Checks) (file []byte, covered report.Checks) {
	w := newCrowdWriter(t, c, checks&^report.CheckProgress)
	w.declareState(before, w.variables.before)
	w.declareState(after, w.variables.after)
	w.kindsDiffer()
	w.initiation()
	w.statements()
	w.define("between-steps", "The invariant holds outside atomic sections, and all threads are in the counts.", func() {
		w.assume(and("invariant", moverHasEnded(before)))
	})
	if checks.Has(report.CheckSafety) {
		w.invariants()
	}
	if checks.Has(report.CheckDeadlock) && !w.deadlock() {
		w.covered &^= report.CheckDeadlock
	}
	return w.query(w.covered, fmt.Sprintf(crowdsPreamble, len(w.violations))), w.covered
}

// scene is that of the mover.
func (w *crowdWriter) scene() scene {
	return scene{crowdWriter: w, active: w.variables, counted: w.others(before), choose: w.star}
}

func (w *crowdWriter) kindsDiffer() {
	w.obligation("No thread is of two kinds.", func() {
		var overlaps []string
		earlier := map[template.PC]string{} // that the mover is of one of the kinds so far at a place
		for k, kind := range w.kinds {
			rivals := cmp.Or(earlier[kind.pc], no)
			overlaps = append(overlaps, and(moverIs(k, before), rivals))
			earlier[kind.pc] = w.named("Bool", or(moverIs(k, before), rivals))
		}
		w.assume(or(overlaps...))
	})
}

func (w *crowdWriter) initiation() {
	w.obligation("The invariant holds initially.", func() {
		w.assume(moverHasEnded(before))
		for v, variable := range w.Shared() {
			w.assume(within(w.variables.before[v], variable.Type, variable.Init))
		}
		arrivals := w.newArrivals()
		for id, role := range w.Cast() {
			copies := numeral(role.Copies)
			if w.OneStarts {
				copies = "1"
			} else if role.Copies == report.Any {
				copies = w.fresh("copies", "Int")
				w.assume(less("0", copies))
			}
			arrivals.spread(copies, role.Entry, func() (valuation, string) { return w.starting(template.RoleID(id)) })
		}
		arrivals.total(before)
		w.assume(not("invariant"))
	})
}

// starting returns the locals of a thread of a role, and the condition that it can start with them.
func (w *crowdWriter) starting(role template.RoleID) (values valuation, possible string) {
	values = make(valuation, len(w.Vars))
	var conditions []string
	for v := template.Var(w.NumShared); int(v) < len(w.Vars); v++ {
		of, init := w.Vars[v].Type, w.InitOf(role, v)
		values[v] = literal(init.Min, of)
		if init.Size() > 1 {
			values[v] = w.fresh("star", sortOf(of))
			conditions = append(conditions, within(values[v], of, init))
		}
	}
	return values, and(conditions...)
}

func (w *crowdWriter) invariants() {
	for _, invariant := range w.Invariants {
		w.obligation(titleOf(invariant.Pos, invariant.Text)+" it holds.", func() {
			w.assume("between-steps")
			w.assume(w.scene().fails(invariant.Faults, invariant.Holds))
		})
	}
}

// deadlock adds nothing, and reports false, if it cannot say exactly when some kind of thread waits.
func (w *crowdWriter) deadlock() bool {
	start := w.Len()
	var allWait, restless []string
	all := w.others(before)
	for k, kind := range w.kinds {
		counted := slices.Clone(all)
		counted[k] = apply("-", counted[k], "1")
		waits, exact := w.waits(kind, counted)
		if !exact {
			w.Truncate(start)
			return false
		}
		present := less("0", counter(k, before))
		allWait = append(allWait, implies(present, waits))
		if !w.Stmts[kind.pc].MayRest {
			restless = append(restless, present)
		}
	}
	w.obligation(`There is no deadlock, in which all threads wait and one is not at a label "end".`, func() {
		w.assume("between-steps")
		for _, waits := range allWait {
			w.assume(waits)
		}
		w.assume(or(restless...))
	})
	return true
}
