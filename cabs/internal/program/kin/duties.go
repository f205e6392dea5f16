package kin

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
)

// duty is the condition of an assertion, with what is known before it.
type duty struct {
	cond  *term.Term
	facts *facts
}

// Safe reports whether it can show that no assertion fails, with any number of threads. Each may rest on those that come
// before it, since a run that fails has a first failure.
func (a *Analysis) Safe() bool {
	return !slices.ContainsFunc(a.Roles, func(r *cast.Role) bool {
		t := a.thread(r)
		return t == nil || slices.ContainsFunc(t.duties, t.doubts)
	})
}

func (t *thread) doubts(d duty) bool {
	return slices.ContainsFunc(term.Conjuncts(d.cond), func(part *term.Term) bool {
		return !t.oracle.Refutes([]*term.Term{term.Not(part)}, t.known(d.facts, nil, part))
	})
}
