package certificate

import (
	"fmt"
	"slices"

	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

const preamble = `; Run "z3 FILE" or "cvc5 FILE". The answer unsat confirms it: none of the %d obligations can be violated.
; They are that an invariant holds initially, that each statement preserves it, and that it lets no
; assertion fail. They are free of quantifiers.
;
; A state gives each of infinitely many threads a place and locals. All but finitely many are
; absent: not started, or ended. If "locked", then "owner" is inside an atomic section.
; Names that end in ' belong to the state after a step, in which the mover runs one statement and may
; start a child. "taken" is the value of its condition. An imagined thread has values that a passive
; one could have. A star is an unconstrained function, so that each passive thread makes its own choice.
;
%s
(declare-sort Thread 0)
`

// Plain reports whether a template is a Boolean program with nothing to check but assertions.
func Plain(t *template.Template) bool {
	plain := t.Roles == nil && len(t.Invariants) == 0 && len(t.Progress) == 0 &&
		!slices.ContainsFunc(t.Vars, func(v template.Variable) bool { return v.Type.Kind != template.Bool })
	for _, stmt := range t.Stmts {
		plain = plain && stmt.Kind != template.Await && stmt.Kind != template.Either && len(stmt.Faults) == 0
		stmt.Exprs(func(e *template.Expr) {
			e.Walk(func(sub *template.Expr) { plain = plain && sub.Op <= template.Choose })
		})
	}
	return plain
}

// writer writes what all certificates of plain programs have: the states, and the steps of the mover.
type writer struct {
	script
	space *symbolic.Space
	stars int
}

func newWriter(space *symbolic.Space) *writer {
	w := &writer{script: script{Template: space.Model.Template}, space: space}
	w.declareState()
	w.line("(declare-const mover Thread)\n(declare-const child Thread)\n(declare-const imagined Thread)\n(declare-const taken Bool)")
	return w
}

// finish adds the obligations of the statements and returns the script.
// others assumes what a statement does to the other threads, given the name of the predicate on a passive one.
func (w *writer) finish(argument string, others func(stmt *template.Stmt, passive string)) []byte {
	for pc := range template.PC(len(w.Stmts)) {
		w.statement(pc, others)
	}
	return w.query(report.CheckSafety, fmt.Sprintf(preamble, len(w.violations), argument))
}

func (w *writer) place(pc template.PC) string {
	return fmt.Sprintf("(_ bv%d %d)", model.PlaceOf(pc), w.space.Model.PlaceBits)
}

// value returns a variable as a thread sees it.
func (w *writer) value(v template.Var, thread string, when moment) string {
	if w.IsShared(v) {
		return when.symbol(w.symbol(v))
	}
	return apply(when.symbol(w.symbol(v)), thread)
}

func placeOf(thread string, when moment) string { return apply(when.symbol("place"), thread) }

func (w *writer) absent(thread string, when moment) string {
	return apply("=", placeOf(thread, when), w.place(template.End))
}

func (w *writer) declareState() {
	for _, when := range []moment{before, after} {
		w.line("(declare-const %s Bool)\n(declare-const %s Thread)", when.symbol("locked"), when.symbol("owner"))
		w.line("(declare-fun %s (Thread) (_ BitVec %d))", when.symbol("place"), w.space.Model.PlaceBits)
		for v := range template.Var(len(w.Vars)) {
			domain := "Thread"
			if w.IsShared(v) {
				domain = ""
			}
			w.line("(declare-fun %s (%s) Bool)", when.symbol(w.symbol(v)), domain)
		}
	}
}
