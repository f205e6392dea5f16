// Package certificate writes a proof for any number of threads as an SMT-LIB script.
// Only the invariant comes from the search. The obligations are read off the template, statement by statement.
package certificate

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

const preamble = `; bboom certificate, format 1: %s is safe for any number of threads.
; Run "z3 FILE" or "cvc5 FILE". The answer unsat confirms it: none of the %d obligations can be violated.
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

// writer writes what all certificates have: the states, and the steps of the mover.
type writer struct {
	bytes.Buffer
	*template.Template
	space *symbolic.Space
	// violations names the ways in which the proof could fail, and conjuncts makes up the next one.
	violations, conjuncts []string
	stars                 int
}

func newWriter(space *symbolic.Space) *writer {
	w := &writer{Template: space.Model.Template, space: space}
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
	// One query rather than push and pop, which z3 and cvc5 cannot both be told to allow.
	w.line("\n(assert (or false\n  %s))\n(check-sat)", strings.Join(w.violations, "\n  "))
	return append(fmt.Appendf(nil, preamble, strconv.Quote(w.File), len(w.violations), argument), w.Bytes()...)
}

func (w *writer) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

func (w *writer) assume(formula string) { w.conjuncts = append(w.conjuncts, formula) }

// define names the conjunction of what body assumes. It avoids define-fun, on whose shared subterms z3 is exponential.
func (w *writer) define(name, title string, body func()) {
	w.line("\n; %s", text.Printable(title))
	w.conjuncts = nil
	body()
	w.line("(declare-const %s Bool)\n(assert (= %[1]s (and true\n  %s)))", name, strings.Join(w.conjuncts, "\n  "))
}

// obligation defines the violation of an obligation as what body assumes.
func (w *writer) obligation(title string, body func()) {
	name := fmt.Sprintf("violates-%d", len(w.violations)+1)
	w.define(name, title, body)
	w.violations = append(w.violations, name)
}

func apply(function string, args ...string) string {
	return "(" + function + " " + strings.Join(args, " ") + ")"
}

func (w *writer) place(pc template.PC) string {
	return fmt.Sprintf("(_ bv%d %d)", model.PlaceOf(pc), w.space.Model.PlaceBits)
}

// moment is the state before a step, or the one after.
type moment bool

const (
	before moment = false
	after  moment = true
)

func (m moment) symbol(name string) string {
	if m == after {
		return "|" + name + "'|"
	}
	return name
}

// symbol names a variable. The number keeps it apart from SMT-LIB's words, and from names that differ only in what is left out.
func (w *writer) symbol(v template.Var) string {
	return fmt.Sprintf("v%d_%s", v, strings.Map(func(r rune) rune {
		if r > 'z' || r < '0' || strings.ContainsRune(":;[\\]`", r) {
			return '_'
		}
		return r
	}, w.Vars[v].Name))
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
