package certificate

import (
	"cmp"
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
	// readers lists, for each variable, the lemmas about the states outside atomic sections that read it.
	readers map[template.Var][]int
	// stars counts the choices of the obligation in hand.
	stars int

	names    map[string]string
	claims   map[claim]string
	nodes    map[binding]string
	updates  map[string]*update
	standing map[posting]string
}

func newLemmaWriter(t *template.Template, invariant *lemma.Invariant) *lemmaWriter {
	w := &lemmaWriter{
		script: script{Template: t}, Invariant: invariant, sites: sitesOf(t),
		names: map[string]string{}, claims: map[claim]string{}, nodes: map[binding]string{},
		updates: map[string]*update{}, standing: map[posting]string{}, readers: map[template.Var][]int{},
	}
	w.zoning = newZoning(w.sites, invariant.Lemmas)
	others := 1 // for conditions on passive threads
	for i, l := range invariant.Lemmas {
		others = max(others, len(l.Places)-1)
		if !l.Inside() {
			for _, v := range invariant.Reads(l.Never) {
				w.readers[v] = append(w.readers[v], i)
			}
		}
	}
	for i := range others {
		w.others = append(w.others, thread(fmt.Sprint("t", i+1)))
	}
	return w
}

// update is the variables that a statement assigns: the shared ones and the mover's, and those of passive threads.
// The state after it has new names for just those, so all that is said of the rest stays the same formula.
// The state before a step is that of a nil update.
type update struct{ own, passive []template.Var }

// updateOf returns the same pointer for equal updates.
func (w *lemmaWriter) updateOf(stmt *template.Stmt) *update {
	if len(stmt.Assignments) == 0 {
		return nil
	}
	u := &update{}
	for _, a := range stmt.Assignments {
		if a.Target.Passive {
			u.passive = append(u.passive, a.Target.Var)
		} else {
			u.own = append(u.own, a.Target.Var)
		}
	}
	slices.Sort(u.own)
	slices.Sort(u.passive)
	key := fmt.Sprint(*u)
	w.updates[key] = cmp.Or(w.updates[key], u)
	return w.updates[key]
}

// value names a variable as a thread sees it after an update.
func (w *lemmaWriter) value(v template.Var, t thread, u *update) string {
	assigned := false
	if u != nil && (t == mover || w.IsShared(v)) {
		_, assigned = slices.BinarySearch(u.own, v)
	} else if u != nil {
		_, assigned = slices.BinarySearch(u.passive, v)
	}
	name := w.symbol(v)
	if !w.IsShared(v) {
		name = string(t) + "." + name
	}
	return w.variable(moment(assigned).symbol(name), w.Vars[v].Type)
}

// declared returns a constant, and declares it the first time.
func (w *lemmaWriter) declared(name string) string {
	if w.names[name] == "" {
		w.names[name] = name
		w.line("(declare-const %s Bool)", name)
	}
	return name
}

// named returns a short term that is equal to the given one, and the same for equal texts.
func (w *lemmaWriter) named(prefix, term string) string { return w.introduce(prefix, "=", term) }

// assumed is named for a term that is only ever assumed. z3 would put a long equal term back into each obligation.
func (w *lemmaWriter) assumed(term string) string {
	const longest = 32
	if strings.Count(term, " ") <= longest {
		return w.named("holds", term)
	}
	return w.introduce("given", "=>", term)
}

func (w *lemmaWriter) introduce(prefix, relation, term string) string {
	if strings.Count(term, " ") <= 1 {
		return term
	}
	key := relation + term
	if w.names[key] == "" {
		w.names[key] = fmt.Sprint(prefix, len(w.names))
		w.line("(declare-const %s Bool) (assert (%s %[1]s %[3]s))", w.names[key], relation, term)
	}
	return w.names[key]
}

// star returns a new choice. Obligations are violated one at a time, so they can all use the same.
func (w *lemmaWriter) star() string {
	w.stars++
	return w.declared(fmt.Sprint("star", w.stars))
}
