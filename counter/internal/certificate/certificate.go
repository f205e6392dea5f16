// Package certificate writes a proof for any number of threads as an SMT-LIB script.
// Only the invariant comes from the search. The obligations are read off the template, statement by statement.
package certificate

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"bboom/counter/internal/model"
	"bboom/counter/internal/views"
	"bboom/internal/template"
	"bboom/internal/text"
)

const preamble = `; bboom certificate, format 1: %s is safe for any number of threads.
; Run "z3 FILE" or "cvc5 FILE". The answer unsat confirms it: none of the %d obligations can be violated.
;
; A state gives each of infinitely many threads a place and locals. All but finitely many are
; absent: not started, or ended. If "locked", then "owner" is inside an atomic section.
; Names that end in ' belong to the state after a step.
;
; The invariant is that (invariant t1 ... t%d) holds for all distinct threads. The obligations are that it
; holds initially, that each statement preserves it, and that it lets no assertion fail.
; They are free of quantifiers. The conclusion is denied for arbitrary distinct threads w1 ... w%[3]d,
; any of which may be the mover or its child. What holds for all threads (the invariant, and the
; effect of a step) is assumed only for the few that are named, which can only weaken the premise.
; A star is an unconstrained function, so that each passive thread makes its own choice.

(set-logic QF_UFBV)
(declare-sort Thread 0)
`

type writer struct {
	bytes.Buffer
	*template.Template
	invariant *views.Invariant
	witnesses []string
	// violations names the ways in which the proof could fail, and conjuncts makes up the next one.
	violations, conjuncts []string
	stars                 int
}

// Write returns the certificate for an invariant of a model that is not merged.
func Write(invariant *views.Invariant) []byte {
	w := &writer{Template: invariant.Model.Template, invariant: invariant}
	for i := range invariant.Size {
		w.witnesses = append(w.witnesses, fmt.Sprintf("w%d", i+1))
	}
	w.declareState()
	w.defineInvariant()
	w.declareThreads()
	w.initiation()
	w.premise()
	for pc := range w.Stmts {
		w.statement(template.PC(pc))
	}
	// One query rather than push and pop, which z3 and cvc5 cannot both be told to allow.
	w.line("\n(assert (or false\n  %s))\n(check-sat)", strings.Join(w.violations, "\n  "))
	return append(fmt.Appendf(nil, preamble, strconv.Quote(w.File), len(w.violations), invariant.Size), w.Bytes()...)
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
	return fmt.Sprintf("(_ bv%d %d)", model.PlaceOf(pc), w.invariant.Model.PlaceBits)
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
		w.line("(declare-fun %s (Thread) (_ BitVec %d))", when.symbol("place"), w.invariant.Model.PlaceBits)
		for v := range template.Var(len(w.Vars)) {
			domain := "Thread"
			if w.IsShared(v) {
				domain = ""
			}
			w.line("(declare-fun %s (%s) Bool)", when.symbol(w.symbol(v)), domain)
		}
	}
}

func (w *writer) declareThreads() {
	w.line("\n; A spare thread and a child are absent before the step. An imagined one has values that a passive thread could have.")
	w.line("; \"taken\" is the value of the statement's condition.")
	for _, thread := range append([]string{"mover", "child", "spare", "imagined"}, w.witnesses...) {
		w.line("(declare-const %s Thread)", thread)
	}
	w.line("(declare-const taken Bool)")
	w.line("(assert %s)", apply("distinct", append([]string{"spare"}, w.witnesses...)...))
}
