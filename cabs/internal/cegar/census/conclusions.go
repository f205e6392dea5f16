package census

import (
	"slices"

	"bboom/cabs/internal/logic/linear"
	"bboom/cabs/internal/logic/term"
)

// outcome is one case of a step, in which every value after it is a linear form.
// All are worked out before any shape grows, since Split needs each case to ask for the same terms.
type outcome struct {
	scene
	phase  *phase
	shapes []covering
	claims []equality
	stores []store
}

// covering is the values that a shape must have.
type covering struct {
	at     *station // nil for the whole
	values []linear.Form
}

// equality is the difference that must not be 0 if a claim is to stand.
type equality struct {
	claim      pair
	difference linear.Form
}

// thread is one of the threads after a step.
type thread struct {
	at   *station
	view viewpoint
}

// threads returns those of the crowds that are in sight after a step.
func (q question) threads() (movers []thread, witness thread) {
	for _, t := range []thread{{q.to, q.after}, {q.child, q.atBirth}} {
		if t.at != nil && !t.at.role.followed {
			movers = append(movers, t)
		}
	}
	return movers, thread{q.witness, func(t *term.Term) *term.Term { return q.after(q.witness.role.other(t)) }}
}

// duty is to check a claim on two threads.
type duty struct {
	claim         pair
	first, second viewpoint
}

// duties leaves to a question with a witness only what concerns the witness.
func (a *analysis) duties(q question) (duties []duty) {
	movers, second := q.threads()
	if q.witness == nil {
		if len(movers) < 2 {
			return nil
		}
		movers, second = movers[:1], movers[1]
	}
	for _, first := range movers {
		for _, claim := range a.distinct(first.at, second.at) {
			duties = append(duties, duty{claim, first.view, second.view})
		}
	}
	return duties
}

// conclude makes the invariant hold after one case of a step.
func (a *analysis) conclude(s scene, from *phase, duties []duty) {
	o := outcome{scene: s, phase: a.nextPhase(s, from)}
	if o.phase == nil {
		return
	}
	seen, witness := s.threads()
	if s.witness == nil {
		a.countAfter(&o, seen)
		o.stores = a.stores(o)
		o.shapes = append(o.shapes, covering{nil, o.values(o.phase.whole.quantities, s.after)})
	} else {
		seen = []thread{witness}
	}
	for _, t := range seen {
		if !t.at.silent() {
			o.shapes = append(o.shapes, covering{t.at, slices.Concat(o.values(o.phase.globals, s.after), o.values(t.at.locals, t.view))})
		}
	}
	for _, d := range duties {
		o.claims = append(o.claims, equality{d.claim, o.value(d.claim[0].quantity, d.first).Minus(o.value(d.claim[1].quantity, d.second))})
	}
	a.accommodate(o)
}

// nextPhase returns nil if the case turns out to be impossible.
func (a *analysis) nextPhase(s scene, from *phase) *phase {
	at := slices.Clone(from.at)
	for _, next := range []*station{s.to, s.child} {
		if next != nil && next.role.followed {
			at[slices.Index(a.followed, next.role)] = next
		}
	}
	var truths []*term.Term
	globals := slices.Concat(a.globalsAt(at), a.aggregates)
	for _, c := range a.conditions {
		if slices.ContainsFunc(globals, func(q *quantity) bool { return q.place == c.variable }) {
			truths = append(truths, term.Is(c.holds, s.Holds(s.after(c.holds))))
		}
	}
	if !s.Solvable() {
		return nil
	}
	return a.phaseOf(at, truths)
}

// countAfter moves the counts and the sums on.
func (a *analysis) countAfter(o *outcome, movers []thread) {
	if o.from != nil && !o.from.role.followed {
		a.countThread(o, thread{o.from, unchanged}, minusOne)
	}
	for _, t := range movers {
		a.countThread(o, t, one)
	}
}

func (a *analysis) countThread(o *outcome, t thread, times linear.Rat) {
	o.numbers[t.at.count] = o.numbers[t.at.count].Shifted(times)
	for _, s := range a.sums {
		if t.at.has(s.local) {
			o.numbers[s.total] = o.numbers[s.total].PlusTimes(times, o.value(s.local, t.view))
		}
	}
}

func (o outcome) value(q *quantity, view viewpoint) linear.Form {
	if q.place != nil {
		return q.valueIn(o.Case, view)
	}
	if i := slices.IndexFunc(o.tallies, func(t tallied) bool { return t.tally == q }); i >= 0 {
		return o.tallies[i].applyTo(o.numbers[q])
	}
	return o.numbers[q]
}

func (o outcome) values(quantities []*quantity, view viewpoint) []linear.Form {
	values := make([]linear.Form, len(quantities))
	for i, q := range quantities {
		values[i] = o.value(q, view)
	}
	return values
}

func (a *analysis) accommodate(o outcome) {
	for _, c := range o.shapes {
		target := o.phase.whole
		if c.at != nil {
			target = a.shapeAt(o.phase, c.at)
		}
		first := !target.inhabited
		if !target.cover(o.Case, c.values) {
			continue
		}
		target.changed, o.phase.pending = a.tick(), true
		if first || slices.ContainsFunc(a.sums, func(s sum) bool { return c.at.has(s.local) }) {
			o.phase.roster = target.changed
		}
	}
	for _, s := range o.stores {
		a.admit(o.Case, s)
	}
	for _, e := range o.claims {
		if !a.refuted[e.claim] && o.Find(e.difference, zero) {
			a.refute(e.claim)
		}
	}
}
