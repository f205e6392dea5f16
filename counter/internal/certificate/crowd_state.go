package certificate

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// crowdWriter writes a certificate in which a state is the shared variables, one thread, and counts of the others.
type crowdWriter struct {
	script
	*Crowds
	covered report.Checks
	// variables has the symbols of the shared variables and of the mover's locals.
	variables change
	// processes has that of each statement.
	processes map[template.PC]template.ProcessID
	joined    map[template.PC]bool
	constants int
}

func newCrowdWriter(t *template.Template, invariant *Crowds, checks report.Checks) *crowdWriter {
	w := &crowdWriter{
		script: script{Template: t}, Crowds: invariant, covered: checks,
		processes: map[template.PC]template.ProcessID{}, joined: joinedStatements(t),
	}
	for v := range template.Var(len(t.Vars)) {
		w.variables.before = append(w.variables.before, w.symbol(v))
		w.variables.after = append(w.variables.after, after.symbol(w.symbol(v)))
	}
	for _, role := range t.Roles {
		for pending := []template.PC{role.Entry}; len(pending) > 0; pending = pending[1:] {
			if pc := pending[0]; pc != template.End && w.processes[pc] == template.Everyone {
				w.processes[pc], pending = role.Process, append(pending, t.Stmts[pc].Next...)
			}
		}
	}
	return w
}

// fresh declares a constant.
func (w *crowdWriter) fresh(prefix, sort string) string {
	w.constants++
	name := fmt.Sprint(prefix, w.constants)
	w.line("(declare-const %s %s)", name, sort)
	return name
}

// named returns a short term that is equal to the given one.
func (w *crowdWriter) named(sort, term string) string {
	if strings.Count(term, " ") <= 2 {
		return term
	}
	name := w.fresh("value", sort)
	w.line("(assert (= %s %s))", name, term)
	return name
}

// star returns any value of a type.
func (w *crowdWriter) star(of *template.Type) string {
	name := w.fresh("star", sortOf(of))
	if of.Kind != template.Bool {
		w.line("(assert %s)", within(name, of, of.Range))
	}
	return name
}

// lookUp returns a variable's term or, if nothing is known of it, a new constant.
func (w *crowdWriter) lookUp(values valuation, v template.Var) string {
	if values[v] == "" {
		return w.fresh("unknown", sortOf(w.Vars[v].Type))
	}
	return values[v]
}

// sample returns the variables as some thread of a kind sees them.
func (w *crowdWriter) sample(k kind) valuation {
	values := slices.Clone(w.variables.before)
	for v := w.NumShared; v < len(w.Vars); v++ {
		values[v] = ""
		if local := &w.Vars[v]; !local.Process.Includes(w.processes[k.pc]) {
			values[v] = literal(local.Type.Min, local.Type)
		}
	}
	for _, local := range k.locals {
		values[local.variable] = literal(local.value, w.Vars[local.variable].Type)
	}
	return values
}

// fits says that a thread has the locals of a kind.
func (w *crowdWriter) fits(values valuation, k kind) string {
	var equations []string
	for _, local := range k.locals {
		equations = append(equations, equal(w.lookUp(values, local.variable), literal(local.value, w.Vars[local.variable].Type)))
	}
	return and(equations...)
}

// others lists the symbols that count the threads of each kind, the mover apart, and then those of no kind.
func (w *crowdWriter) others(when moment) (counts []string) {
	for k := range w.kinds {
		counts = append(counts, counter(k, when))
	}
	return append(counts, when.symbol("strays"))
}

func standsAt(pc template.PC, when moment) string { return equal(when.symbol("place"), numeral(pc)) }

// moverIs names the claim that the mover is of a kind, and moverIsInner that it is of an inner one.
func moverIs(k int, when moment) string      { return when.symbol(fmt.Sprint("kind", k)) }
func moverIsInner(k int, when moment) string { return when.symbol(fmt.Sprint("inner", k)) }

func (w *crowdWriter) declareState(when moment, values valuation) {
	locked := when.symbol("locked")
	w.line("\n(declare-const %s Bool)\n(declare-const %s Int)", locked, when.symbol("place"))
	for v, symbol := range values {
		w.line("(declare-const %s %s)%s", symbol, sortOf(w.Vars[v].Type), legend(w.Vars[v].Type))
	}
	known := []string{moverHasEnded(when)}
	declareKind := func(name, section string, k kind) {
		is := and(section, standsAt(k.pc, when), w.fits(values, k))
		w.line("(declare-const %s Bool) (assert (= %[1]s %s)) ; line %d", name, is, w.Stmts[k.pc].Pos.Line)
		known = append(known, name)
	}
	for k, kind := range w.kinds {
		declareKind(moverIs(k, when), not(locked), kind)
	}
	for k, kind := range w.inner {
		declareKind(moverIsInner(k, when), locked, kind)
	}
	defineInvariant := func(name, title string, counts moment) {
		if counts == when {
			for _, count := range w.others(counts) {
				w.line("(declare-const %s Int) (assert (>= %[1]s 0))", count)
			}
		}
		w.define(when.symbol(name), title, func() {
			w.assume(or(known...))
			w.assume(apply("<=", counts.symbol("strays"), "0"))
			w.limit(state{w, when, counts, values})
		})
	}
	// Equations between the old counts and the new would cost solvers many times as much as this further copy.
	defineInvariant("invariant", "The invariant, with the other threads as they are before the step.", before)
	if when == after && slices.ContainsFunc(w.Stmts, func(stmt template.Stmt) bool { return concernsOthers(&stmt) }) {
		defineInvariant("recounted", "The invariant after a step that concerns the other threads.", after)
	}
}

func moverHasEnded(when moment) string {
	return and(not(when.symbol("locked")), standsAt(template.End, when))
}

// legend is a comment that says which number stands for each name of an enum.
func legend(t *template.Type) string {
	if t.Kind != template.Enum {
		return ""
	}
	return " ; counted from 0: " + text.Printable(strings.Join(t.Names, ", "))
}

// state is the symbols of one moment, with the counts of the other threads at the same or an earlier one.
type state struct {
	*crowdWriter
	when, counts moment
	values       valuation
}

// atLeast says that there are so many threads of a kind. It counts the mover with the other threads, so that
// outside atomic sections the invariant does not depend on which thread that is.
func (s state) atLeast(k int, threads template.Value) string {
	othersAtLeast := func(threads template.Value) string {
		if threads <= 0 {
			return yes
		}
		return apply(">=", counter(k, s.counts), numeral(threads))
	}
	// Solvers do far better with bounds on single counts than on sums.
	return or(othersAtLeast(threads), and(moverIs(k, s.when), othersAtLeast(threads-1)))
}
