package kin

import (
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
)

// maxTermSize keeps questions small: a larger value becomes a new symbol, and a larger fact is dropped.
const maxTermSize = 600

// facts is a list of conditions on symbols, the newest first. Paths share what they had before they parted.
type facts struct {
	newest *term.Term
	older  *facts
	count  int
}

func (f *facts) len() int {
	if f == nil {
		return 0
	}
	return f.count
}

func (f *facts) with(conditions ...*term.Term) *facts {
	for _, c := range conditions {
		for _, part := range term.Conjuncts(c) {
			if part.Size() <= maxTermSize {
				f = &facts{part, f, f.len() + 1}
			}
		}
	}
	return f
}

// since returns the facts that were added to an older list, the oldest first.
func (f *facts) since(older *facts) (added []*term.Term) {
	for ; f != older; f = f.older {
		added = append(added, f.newest)
	}
	slices.Reverse(added)
	return added
}

func common(f, g *facts) *facts {
	for f != g {
		if f.len() < g.len() {
			f, g = g, f
		}
		f = f.older
	}
	return f
}

// state is what a thread knows at a node.
type state struct {
	// values has those of the variables, and of the ghosts of its births. One that it lacks may be anything.
	values map[*term.Term]*term.Term
	facts  *facts
}

func (s *state) clone() *state { return &state{maps.Clone(s.values), s.facts} }

// merge makes s cover another state too, and loses nothing: a condition tells the two apart.
func (s *state) merge(other *state, newChoice func() *term.Term) {
	shared := common(s.facts, other.facts)
	mine, theirs := s.facts.since(shared), other.facts.since(shared)
	var choice *term.Term
	if i := slices.IndexFunc(mine, func(f *term.Term) bool { return slices.Contains(theirs, term.Not(f)) }); i >= 0 {
		choice = mine[i]
	} else {
		choice = newChoice()
	}
	s.facts = shared
	for _, f := range mine {
		s.facts = s.facts.with(term.Implies(choice, f))
	}
	for _, f := range theirs {
		s.facts = s.facts.with(term.Or(choice, f))
	}
	for v, value := range s.values {
		if other.values[v] == nil {
			delete(s.values, v)
		} else {
			s.values[v] = term.Ite(choice, value, other.values[v])
		}
	}
}
