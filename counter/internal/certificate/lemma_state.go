package certificate

import (
	"fmt"
	"slices"
	"strings"

	"bboom/counter/internal/lemma"
	"bboom/internal/core/template"
)

// thread names one of those that a certificate speaks of.
type thread string

const mover thread = "mover"

// lemmaWriter writes a certificate in which a state is the shared variables, the mover and a few other threads.
type lemmaWriter struct {
	script
	*lemma.Invariant
	zoning
	sites  []site
	others []thread
	// assigned has the variables that some statement assigns, and broadcast those that it assigns in passive threads. Both are sorted.
	assigned, broadcast []template.Var
	// stars is how many choices are declared, and starsUsed how many the obligation in hand has made.
	stars, starsUsed int

	names  map[string]string
	claims map[claim]string
	nodes  map[binding]string
	kept   map[span]string
}

func newLemmaWriter(t *template.Template, invariant *lemma.Invariant) *lemmaWriter {
	w := &lemmaWriter{
		script: script{Template: t}, Invariant: invariant, sites: sitesOf(t),
		names: map[string]string{}, claims: map[claim]string{}, nodes: map[binding]string{}, kept: map[span]string{},
	}
	w.zoning = newZoning(w.sites, invariant.Lemmas)
	others := 1 // for conditions on passive threads
	for _, l := range invariant.Lemmas {
		others = max(others, len(l.Places)-1)
	}
	for i := range others {
		w.others = append(w.others, thread(fmt.Sprint("t", i+1)))
	}
	for _, stmt := range t.Stmts {
		w.assigned, w.broadcast = append(w.assigned, targets(&stmt, false)...), append(w.broadcast, targets(&stmt, true)...)
	}
	slices.Sort(w.assigned)
	slices.Sort(w.broadcast)
	w.assigned, w.broadcast = slices.Compact(w.assigned), slices.Compact(w.broadcast)
	return w
}

// targets lists the variables that a statement assigns in passive threads, or else the rest.
func targets(stmt *template.Stmt, passive bool) (vars []template.Var) {
	for _, a := range stmt.Assignments {
		if a.Target.Passive == passive {
			vars = append(vars, a.Target.Var)
		}
	}
	return vars
}

// changeable lists the variables of a thread that a step may change. The shared ones count as the mover's.
func (w *lemmaWriter) changeable(t thread) []template.Var {
	if t == mover {
		return w.assigned
	}
	return w.broadcast
}

// value names a variable as a thread sees it. One that never changes has one name.
func (w *lemmaWriter) value(v template.Var, t thread, when moment) string {
	name := w.symbol(v)
	if w.IsShared(v) {
		t = mover
	} else {
		name = string(t) + "." + name
	}
	if _, changes := slices.BinarySearch(w.changeable(t), v); changes {
		return when.symbol(name)
	}
	return name
}

func (w *lemmaWriter) declare(name string) string {
	w.line("(declare-const %s Bool)", name)
	return name
}

func (w *lemmaWriter) declareState() {
	w.declare("taken")
	for _, t := range append([]thread{mover}, w.others...) {
		for v := range template.Var(len(w.Vars)) {
			if t != mover && w.IsShared(v) {
				continue
			}
			if old, updated := w.declare(w.value(v, t, before)), w.value(v, t, after); updated != old {
				w.declare(updated)
			}
		}
	}
	for _, t := range w.others {
		for _, z := range w.outside {
			w.declare(t.in(z))
		}
	}
}

// named returns a short term that is equal to the given one, and the same for equal texts.
func (w *lemmaWriter) named(prefix, term string) string {
	if strings.Count(term, " ") <= 1 {
		return term
	}
	if w.names[term] == "" {
		w.names[term] = fmt.Sprint(prefix, len(w.names))
		w.line("(declare-const %s Bool) (assert (= %[1]s %s))", w.names[term], term)
	}
	return w.names[term]
}

// star returns a new choice. Obligations are violated one at a time, so they can all use the same.
func (w *lemmaWriter) star() string {
	w.starsUsed++
	name := fmt.Sprint("star", w.starsUsed)
	if w.starsUsed > w.stars {
		w.stars++
		w.declare(name)
	}
	return name
}

// span is some neighbours among the changeable variables of a thread.
type span struct {
	thread
	begin, end int
}

// keeps says that a thread's variables stay as they are, but for some.
func (w *lemmaWriter) keeps(t thread, but []template.Var) string {
	return w.keepsWithin(span{t, 0, len(w.changeable(t))}, slices.Sorted(slices.Values(but)))
}

// keepsWithin halves the span, so that a statement takes a few names and not an equation for each variable.
func (w *lemmaWriter) keepsWithin(s span, but []template.Var) string {
	vars := w.changeable(s.thread)[s.begin:s.end]
	switch {
	case len(vars) == len(but):
		return yes
	case len(vars) == 1:
		return equal(w.value(vars[0], s.thread, after), w.value(vars[0], s.thread, before))
	case len(but) == 0 && w.kept[s] != "":
		return w.kept[s]
	}
	middle := s.begin + len(vars)/2
	split, _ := slices.BinarySearch(but, vars[len(vars)/2])
	both := and(w.keepsWithin(span{s.thread, s.begin, middle}, but[:split]), w.keepsWithin(span{s.thread, middle, s.end}, but[split:]))
	if len(but) > 0 {
		return both
	}
	w.kept[s] = w.named("keeps", both)
	return w.kept[s]
}
