package certificate

import (
	"fmt"

	"bboom/counter/internal/lemma"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

const lemmasPreamble = `; Run "z3 FILE" or "cvc5 FILE". The answer unsat confirms it: none of the %d obligations can be violated.
; They are that an invariant holds initially, that each statement preserves it, and that it lets nothing
; fail. They are free of quantifiers. A variable that is not a Boolean is its distance from its least value.
;
; The invariant is a list of lemmas. Each forbids that a few distinct threads stand at some statements
; while the variables have some values. It is either about the states in which no thread is inside an
; atomic section, or about those in which the first of its threads is. A zone is the statements that no
; lemma tells apart.
;
; An obligation speaks of the shared variables, of the mover, which stands at its statement, and of
; t1, t2, ..., which are any other threads. One that does not exist is in no zone, and has values that
; a passive thread could have. A name that ends in ' is the new value of a variable that the statement
; assigns. "taken" is the value of its condition, and a "star" is a choice. "stands" says that a thread
; is where a lemma speaks of it, and "breaks" that some threads are as a lemma forbids. "holds" and "given"
; say that several lemmas are not broken. They are assumed for all the named threads in every order. They
; are denied for one order, with and without the mover and any child, unless that is a formula just assumed.

(set-logic QF_BV)
`

// WriteLemmas returns the certificate that an invariant proves the safety of a template that [lemma.Suits].
func WriteLemmas(t *template.Template, invariant *lemma.Invariant) []byte {
	w := newLemmaWriter(t, invariant)
	w.declared("taken")
	w.initiation()
	for _, s := range w.sites {
		w.statement(s)
	}
	for _, invariant := range t.Invariants {
		w.obligation(titleOf(invariant.Pos, invariant.Text)+" it holds.", func() {
			w.assume(w.holds(claim{casting: everyWay}))
			w.assume(reading{lemmaWriter: w}.fails(invariant.Faults, invariant.Holds))
		})
	}
	return w.query(report.CheckSafety, fmt.Sprintf(lemmasPreamble, len(w.violations)))
}

// initial says that the variables from begin to end have values with which they can start in a role.
func (w *lemmaWriter) initial(t thread, role template.RoleID, begin, end int) string {
	var ranges []string
	for v := template.Var(begin); int(v) < end; v++ {
		ranges = append(ranges, inRange(w.value(v, t, nil), w.Vars[v].Type, w.InitOf(role, v)))
	}
	return and(ranges...)
}

func (w *lemmaWriter) initiation() {
	w.obligation("The invariant holds initially.", func() {
		w.assume(w.initial(mover, 0, 0, w.NumShared))
		plays := func(t thread, role int) string { return w.declared(fmt.Sprintf("%s.role%d", t, role)) }
		for _, t := range w.others {
			starters := map[*zone][]string{}
			for id, role := range w.Cast() {
				entry := w.zoneOf[site{pc: role.Entry}]
				starters[entry] = append(starters[entry], plays(t, id))
				w.assume(implies(plays(t, id), w.initial(t, template.RoleID(id), w.NumShared, len(w.Vars))))
			}
			for _, z := range w.outside {
				w.assume(implies(w.isIn(t, z), or(starters[z]...)))
			}
		}
		for id, role := range w.Cast() {
			if w.OneStarts {
				role.Copies = 1
			}
			if role.Copies == report.Any || int(role.Copies) >= len(w.others) {
				continue
			}
			for tooMany := range lemma.Arrangements(w.others, int(role.Copies)+1) {
				var all []string
				for _, t := range tooMany {
					all = append(all, plays(t, id))
				}
				w.assume(not(and(all...)))
			}
		}
		w.assume(not(w.holds(claim{casting: inOrder})))
	})
}

func (w *lemmaWriter) statement(s site) {
	stmt := &w.Stmts[s.pc]
	title := titleOf(stmt.Pos, stmt.Text)
	oblige := func(what string, violation func()) {
		w.stars = 0
		w.obligation(title+what, func() {
			w.assume(w.holdsIn(w.zoneOf[s], nil, everyWay))
			if !s.atomic {
				w.assume(w.holds(claim{casting: everyWay}))
			}
			violation()
		})
	}
	if mayFail(stmt) {
		oblige(" it cannot fail.", func() { w.assume(reading{lemmaWriter: w}.fails(stmt.Faults, asserted(stmt))) })
	}
	oblige(" it preserves the invariant.", func() {
		u := w.updateOf(stmt)
		w.effect(stmt, u)
		var ways []string
		for i, to := range stmt.Next {
			ways = append(ways, and(opens(stmt, i, "taken"), not(w.holdsAfter(s, s.next(stmt, to), u))))
		}
		w.assume(or(ways...))
	})
}

// effect assumes what a statement does to the variables, and what its condition is.
func (w *lemmaWriter) effect(stmt *template.Stmt, u *update) {
	w.assume(reading{lemmaWriter: w}.condition(stmt.Passable))
	for _, t := range append([]thread{mover}, w.others...) {
		r, passive := reading{w, t, u}, t != mover
		for _, a := range stmt.Assignments {
			if a.Target.Passive == passive {
				w.assume(r.assigns(a.Target, a.Value))
			}
		}
		if stmt.Cond != nil && stmt.PassiveCond == passive {
			w.assume(equal("taken", r.expr(stmt.Cond)))
		}
	}
}

// holdsAfter says that the lemmas hold which a step between two sites may break.
func (w *lemmaWriter) holdsAfter(from, to site, u *update) string {
	stmt := &w.Stmts[from.pc]
	var parts []string
	if to.pc != template.End {
		parts = append(parts, w.holdsIn(w.zoneOf[to], u, inOrder))
	}
	if !to.atomic {
		parts = append(parts, w.holds(claim{update: u, casting: inOrder, touched: !from.atomic}))
	}
	if stmt.Kind == template.Spawn && stmt.Child != template.End {
		parts = append(parts, w.holdsWithChild(w.zoneOf[to], w.zoneOf[site{pc: stmt.Child}]))
	}
	return and(parts...)
}
