package certificate

import (
	"fmt"
	"slices"

	"bboom/counter/internal/lemma"
	"bboom/internal/core/template"
)

const lemmasPreamble = `; Run "z3 FILE" or "cvc5 FILE". The answer unsat confirms it: none of the %d obligations can be violated.
; They are that an invariant holds initially, that each statement preserves it, and that it lets no
; assertion fail. They are propositional.
;
; The invariant is a list of lemmas. Each forbids that a few distinct threads stand at some statements
; while the variables have some values. It is either about the states in which no thread is inside an
; atomic section, or about those in which the first of its threads is. A zone is the statements that no
; lemma tells apart.
;
; An obligation speaks of the shared variables, of the mover, which stands at its statement, and of
; t1, t2, ..., which are any other threads. One that does not exist is in no zone, and has values that
; a passive thread could have. Names that end in ' belong to the state after the step. "taken" is the
; value of the statement's condition, a "star" is a choice, and "keeps" says that variables stay as they are.
; "stands" says that a thread is where a lemma speaks of it, "breaks" that some threads are as a lemma
; forbids, and "holds" that several lemmas are not broken. They are assumed for all the named threads in
; every order, and denied for one order, with and without the mover and any child.

(set-logic QF_BV)
`

// WriteLemmas returns the certificate that an invariant proves a [Plain] template safe.
func WriteLemmas(t *template.Template, invariant *lemma.Invariant) []byte {
	w := newLemmaWriter(t, invariant)
	w.declareState()
	w.initiation()
	for _, s := range w.sites {
		w.statement(s)
	}
	return w.query("is safe for any number of threads", fmt.Sprintf(lemmasPreamble, len(w.violations)))
}

// initial says that the variables from begin to end have values with which they can start.
func (w *lemmaWriter) initial(t thread, begin, end int) string {
	var equations []string
	for v := template.Var(begin); int(v) < end; v++ {
		equations = append(equations, within(w.value(v, t, before), w.Vars[v].Type, w.Vars[v].Init))
	}
	return and(equations...)
}

func (w *lemmaWriter) initiation() {
	w.obligation("The invariant holds initially.", func() {
		w.assume(w.initial(mover, 0, w.NumShared))
		for i, t := range w.others {
			w.assume(w.initial(t, w.NumShared, len(w.Vars)))
			for _, z := range w.outside {
				if z != w.zoneOf[site{pc: w.Entry}] || w.OneStarts && i > 0 {
					w.assume(not(t.in(z)))
				}
			}
		}
		w.assume(not(w.holds(claim{nil, before, inOrder})))
	})
}

func (w *lemmaWriter) statement(s site) {
	stmt := &w.Stmts[s.pc]
	title := titleOf(stmt.Pos, stmt.Text)
	oblige := func(what string, violation func()) {
		w.starsUsed = 0
		w.obligation(title+what, func() {
			w.assume(w.holds(claim{w.zoneOf[s], before, everyWay}))
			if !s.atomic {
				w.assume(w.holds(claim{nil, before, everyWay}))
			}
			violation()
		})
	}
	if stmt.Kind == template.Assert {
		oblige(" it cannot fail.", func() { w.assume(not(w.expr(stmt.Cond, mover, before))) })
	}
	oblige(" it preserves the invariant.", func() {
		when := moment(len(stmt.Assignments) > 0)
		w.effect(stmt, when)
		var ways []string
		for i, to := range stmt.Next {
			ways = append(ways, and(opens(stmt, i, "taken"), not(w.holdsAfter(s, s.next(stmt, to), when))))
		}
		w.assume(or(ways...))
	})
}

// effect assumes what a statement does to the variables, and what its condition is. If it assigns none, when is before.
func (w *lemmaWriter) effect(stmt *template.Stmt, when moment) {
	for _, t := range append([]thread{mover}, w.others...) {
		passive := t != mover
		for _, a := range stmt.Assignments {
			if a.Target.Passive == passive {
				w.assume(equal(w.value(a.Target.Var, t, after), w.expr(a.Value, t, when)))
			}
		}
		if when == after {
			w.assume(w.keeps(t, targets(stmt, passive)))
		}
		if stmt.Cond != nil && stmt.PassiveCond == passive {
			w.assume(equal("taken", w.expr(stmt.Cond, t, when)))
		}
	}
}

// holdsAfter says that the lemmas hold which a step between two sites may break.
func (w *lemmaWriter) holdsAfter(from, to site, when moment) string {
	stmt := &w.Stmts[from.pc]
	var parts []string
	if to.pc != template.End {
		parts = append(parts, w.holds(claim{w.zoneOf[to], when, inOrder}))
	}
	if !to.atomic && (from.atomic || stmt.Broadcasts() || slices.ContainsFunc(targets(stmt, false), w.IsShared)) {
		parts = append(parts, w.holds(claim{nil, when, inOrder}))
	}
	if stmt.Kind == template.Spawn && stmt.Child != template.End {
		parts = append(parts, w.holdsWithChild(w.zoneOf[to], w.zoneOf[site{pc: stmt.Child}]))
	}
	return and(parts...)
}

// expr translates an expression, given the passive thread and the moment that a prime means.
func (w *lemmaWriter) expr(e *template.Expr, passive thread, primed moment) string {
	return proposition(e, w.star, func(ref template.Ref) string {
		t, when := mover, before
		if ref.Passive {
			t = passive
		}
		if ref.Primed {
			when = primed
		}
		return w.value(ref.Var, t, when)
	})
}
