package certificate

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// script collects the definitions and the obligations of a certificate for a template.
type script struct {
	bytes.Buffer
	*template.Template
	// violations names the ways in which the proof could fail, and conjuncts makes up the next one.
	violations, conjuncts []string
}

// query asks whether any obligation can be violated, and returns the whole file.
// Its first line is the claim, after the words by which the command line knows a certificate.
func (w *script) query(covered report.Checks, preamble string) []byte {
	// One query rather than push and pop, which z3 and cvc5 cannot both be told to allow.
	w.line("\n(assert (or false\n  %s))\n(check-sat)", strings.Join(w.violations, "\n  "))
	file := fmt.Appendf(nil, "; bboom certificate, format 1: %s %s.\n", strconv.Quote(w.File), w.claim())
	for _, name := range slices.Sorted(maps.Keys(w.Constants)) {
		file = fmt.Appendf(file, "; The constant %s is replaced by %d.\n", text.Printable(name), w.Constants[name])
	}
	return slices.Concat(file, []byte(w.coverage(covered)+preamble), w.Bytes())
}

func (w *script) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

func (w *script) assume(formula string) {
	if formula != yes {
		w.conjuncts = append(w.conjuncts, formula)
	}
}

// define names the conjunction of what body assumes. It avoids define-fun, on whose shared subterms z3 is exponential.
func (w *script) define(name, title string, body func()) {
	w.line("\n; %s", text.Printable(title))
	w.conjuncts = nil
	body()
	w.line("(declare-const %s Bool)\n(assert (= %[1]s (and true\n  %s)))", name, cmp.Or(strings.Join(w.conjuncts, "\n  "), yes))
}

// obligation defines the violation of an obligation as what body assumes.
func (w *script) obligation(title string, body func()) {
	name := fmt.Sprintf("violates-%d", len(w.violations)+1)
	w.define(name, title, body)
	w.violations = append(w.violations, name)
}

func apply(function string, args ...string) string {
	return "(" + function + " " + strings.Join(args, " ") + ")"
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
func (w *script) symbol(v template.Var) string {
	return fmt.Sprintf("v%d_%s", v, strings.Map(func(r rune) rune {
		if r > 'z' || r < '0' || strings.ContainsRune(":;[\\]`", r) {
			return '_'
		}
		return r
	}, w.Vars[v].Name))
}

func titleOf(pos text.Pos, written string) string {
	return fmt.Sprintf("Line %d, %.200s:", pos.Line, written)
}
