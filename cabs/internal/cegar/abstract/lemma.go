package abstract

import (
	"slices"

	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/program/flow"
)

// Learn rules out the abstract transitions of e that satisfy a cube, and reports
// whether that is news. The caller must have proved that no concrete transition
// does. Next may be set only on a variable that the step assigns.
func (a *Abstractor) Learn(e *flow.Edge, impossible predicate.Cube) bool {
	if impossible.Passive() && a.Mixing != Broadcast || a.lemmas[e].Covers(impossible) {
		return false
	}
	a.lemmas[e] = a.lemmas[e].With(impossible)
	return true
}

// Lemmas counts what has been learnt.
func (a *Abstractor) Lemmas() (n int) {
	for _, lemmas := range a.lemmas {
		n += len(lemmas)
	}
	return n
}

// forbid puts a lemma in its cheapest place. One that fixes a single new value
// goes into that value's choose, and so sets no condition on passive threads.
func (s *step) forbid(lemma predicate.Cube) {
	before := slices.DeleteFunc(slices.Clone(lemma), func(l predicate.Literal) bool { return l.Next })
	if len(before) == len(lemma) && !lemma.Passive() {
		s.blocked = s.blocked.With(lemma)
		return
	}
	for i := range s.updates {
		u := &s.updates[i]
		at := slices.IndexFunc(lemma, func(l predicate.Literal) bool { return l.Ref == u.target })
		if at < 0 || len(before) != len(lemma)-1 || before.Passive() && !u.target.Passive {
			continue
		}
		if lemma[at].Value {
			u.whenFalse = u.whenFalse.With(before)
		} else {
			u.whenTrue = u.whenTrue.With(before)
		}
		return
	}
	s.forbidden = s.forbidden.With(lemma)
}
