package races

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// A thread may choose which of two locks to take first, and then use what they guard under the names that it had before.
// The ways are kept apart while the choice may still name a lock, since where they meet it is lost that all take the same two.

// choices has, for some locals that name locks, the one among several expressions that their value comes from.
type choices map[*term.Term]*term.Term

// naming says how a local takes part in the name of a lock.
type naming uint8

const (
	passing  naming = iota + 1 // it hands on the choice of another
	choosing                   // it may get one of several expressions, and is no counter
)

// findNamings returns those of the locals on which it depends which lock a node changes.
func (s *survey) findNamings() map[*term.Term]naming {
	var work []*term.Term
	given := map[*term.Term][]*term.Term{}
	for _, n := range s.Nodes {
		for _, a := range n.Assigns {
			given[a.Var] = append(given[a.Var], s.alternatives(a.Value)...)
			if s.locks[a.Var] != nil && s.Crowded[n.ID] {
				work = append(work, selectors(a.Value)...)
			}
		}
	}
	namings := map[*term.Term]naming{}
	for work = term.Vars(work...); len(work) > 0; work = work[1:] {
		v := work[0]
		if namings[v] != 0 || s.Var(v).Class != ir.Local {
			continue
		}
		sources := term.Vars(given[v]...)
		namings[v], work = passing, append(work, sources...)
		if len(given[v]) > 1 && !slices.Contains(sources, v) {
			namings[v] = choosing
		}
	}
	return namings
}

// selectors returns the terms that say whether and where an assignment writes.
func selectors(value *term.Term) []*term.Term {
	switch value.Op() {
	case term.OpIte:
		return append(selectors(value.Arg(1)), value.Arg(0))
	case term.OpStore:
		return []*term.Term{value.Arg(1)}
	}
	return nil
}

// isChoice tells a conditional expression from a read through a pointer, which gives an input if that is invalid.
func (s *survey) isChoice(value *term.Term) bool {
	return value.Op() == term.OpIte && value.Size() <= maxTermSize && !s.mentions(s.isInput)(value)
}

func (s *survey) alternatives(value *term.Term) []*term.Term {
	if s.isChoice(value) {
		return append(s.alternatives(value.Arg(1)), s.alternatives(value.Arg(2))...)
	}
	return []*term.Term{value}
}

// chosen returns the alternative that a value takes, and the condition on which it still depends, if any.
func (s *survey) chosen(k *knowledge, value *term.Term) (alternative, open *term.Term) {
	if !s.isChoice(value) {
		return value, nil
	}
	switch cond := k.simplify(value.Arg(0)); cond {
	case term.True:
		return s.chosen(k, value.Arg(1))
	case term.False:
		return s.chosen(k, value.Arg(2))
	default:
		return value, cond
	}
}

// choose follows the assignments of a node, from the state before it.
func (s *survey) choose(n *ir.Node, k *knowledge) {
	for _, a := range n.Assigns {
		sources := s.varsOf(a.Value)
		i := slices.IndexFunc(sources, func(v *term.Term) bool { return k.choices[v] != nil })
		switch naming := s.namings[a.Var]; {
		case naming == choosing:
			k.choices[a.Var], _ = s.chosen(k, a.Value)
		case naming == passing && i >= 0:
			k.choices[a.Var] = k.choices[sources[i]]
		default:
			delete(k.choices, a.Var)
		}
	}
}
