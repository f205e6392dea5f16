// Package certificate writes a proof for any number of threads as an SMT-LIB script.
// Only the invariant comes from the search. The obligations are read off the template, statement by statement.
package certificate

import (
	"bytes"
	"fmt"
	"strings"

	"bboom/counter/internal/model"
	"bboom/counter/internal/views"
	"bboom/internal/template"
	"bboom/internal/text"
)

const preamble = `; bboom certificate, format 1: %s is safe for any number of threads.
; Run "z3 FILE" or "cvc5 FILE". The proof is valid if and only if all %d checks answer unsat.
;
; A state gives each of infinitely many threads a place and locals. All but finitely many are
; absent: not started, or ended. If "locked", then "owner" is inside an atomic section.
; Names that end in ' belong to the state after a step.
;
; The invariant is that (invariant t1 ... t%d) holds for all distinct threads. The checks are that it
; holds initially, that each statement preserves it, and that it lets no assertion fail.
; They are free of quantifiers. The conclusion is denied for arbitrary distinct threads w1 ... w%[3]d,
; any of which may be the mover or its child. What holds for all threads (the invariant, and the
; effect of a step) is assumed only for the few that are named, which can only weaken the premise.
; A star is an unconstrained function, so that each passive thread makes its own choice.

(set-option :incremental true)
(set-logic QF_UFBV)
(declare-sort Thread 0)
`

type writer struct {
	bytes.Buffer
	*template.Template
	invariant *views.Invariant
	witnesses []string
	checks    int
	// stars counts those of the current obligation.
	stars int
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
	w.assumeInvariant()
	for pc := range w.Stmts {
		w.statement(template.PC(pc))
	}
	return append(fmt.Appendf(nil, preamble, comment(fmt.Sprintf("%q", w.File)), w.checks, invariant.Size), w.Bytes()...)
}

func (w *writer) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

func (w *writer) assert(formula string) { w.line("(assert %s)", formula) }

// check writes one obligation in a scope of its own.
func (w *writer) check(title string, body func()) {
	w.line("\n; %s\n(push 1)", comment(title))
	w.stars = 0
	body()
	w.line("(check-sat)\n(pop 1)")
	w.checks++
}

// comment keeps a user's text on its line.
func comment(s string) string { return text.Printable(s) }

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
	w.line("\n; A spare thread and a child are absent before the step. An imagined one stands for values that a passive thread could have.")
	for _, thread := range append([]string{"mover", "child", "spare", "imagined"}, w.witnesses...) {
		w.line("(declare-const %s Thread)", thread)
	}
	w.assert(apply("distinct", append([]string{"spare"}, w.witnesses...)...))
	w.assert("(distinct mover child spare)")
	w.assert(w.absent("child", before))
	w.assert(w.absent("spare", before))
}
