package predicate

import (
	"slices"

	"bboom/cabs/internal/logic/term"
)

// Ref names a Boolean variable as a step sees it: b, [b], 'b or '[b].
type Ref struct {
	*Predicate
	Passive bool // the copy of a thread other than the one that takes the step
	Next    bool // the value after the step
}

// Meaning returns the condition that r stands for, on the state before a step with the given precondition.
func (r Ref) Meaning(precondition func(*term.Term) *term.Term) *term.Term {
	meaning := r.Term
	if r.Passive {
		meaning = r.passive
	}
	if r.Next {
		return precondition(meaning)
	}
	return meaning
}

// Literal says that a Boolean variable has a value.
type Literal struct {
	Ref
	Value bool
}

// Meaning returns the condition that l stands for; see Ref.Meaning.
func (l Literal) Meaning(precondition func(*term.Term) *term.Term) *term.Term {
	return term.Is(l.Ref.Meaning(precondition), l.Value)
}

// Cube is a conjunction.
type Cube []Literal

// Within reports whether every literal of c is in other, so that other implies c.
func (c Cube) Within(other Cube) bool {
	return !slices.ContainsFunc(c, func(l Literal) bool { return !slices.Contains(other, l) })
}

// Passive reports whether the cube speaks of a passive thread.
func (c Cube) Passive() bool {
	return slices.ContainsFunc(c, func(l Literal) bool { return l.Passive })
}

// Cover is a disjunction of cubes.
type Cover []Cube

// Covers reports whether c implies one of the cubes.
func (v Cover) Covers(c Cube) bool {
	return slices.ContainsFunc(v, func(known Cube) bool { return known.Within(c) })
}

// With returns the cover with one more cube, and without those that this makes redundant.
func (v Cover) With(c Cube) Cover {
	if v.Covers(c) {
		return v
	}
	return append(slices.DeleteFunc(slices.Clone(v), c.Within), c)
}
