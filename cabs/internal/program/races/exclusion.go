package races

import (
	"maps"
	"slices"

	"bboom/cabs/internal/logic/glance"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

func (h holding) rivals(other holding) bool {
	return h.lock == other.lock && (!h.reading || !other.reading)
}

// shareLock reports whether two threads plainly cannot have the locks of two sites at once.
func shareLock(a, b site) bool {
	return slices.ContainsFunc(a.locks, func(h holding) bool {
		return slices.ContainsFunc(b.locks, func(other holding) bool {
			return h.rivals(other) && h.index == other.index && (h.index == nil || h.index.IsConst())
		})
	})
}

// separates reports whether what two threads know, and that their locks differ, puts them at different elements.
// That is so with a lock for each cell or bucket.
func (s *survey) separates(a, b site, oracle *glance.Oracle) bool {
	if oracle.Spent() {
		return false
	}
	second := term.Rewriter(func(t *term.Term) *term.Term {
		if t.Op() == term.OpVar && (s.Var(t).Class != ir.Shared || s.volatile(t)) {
			return t.Renamed(t.Name() + "'")
		}
		return nil
	})
	other := b.made.Rewritten(second)
	goal := []*term.Term{a.made.When, other.When, a.made.Overlaps(other.Extent)}
	for _, h := range a.locks {
		for _, rival := range b.locks {
			if h.rivals(rival) && h.index != nil {
				goal = append(goal, term.Ne(h.index, second(rival.index)))
			}
		}
	}
	return oracle.Refutes(goal, a.known.conditions(), mapped(b.known.conditions(), second))
}

// conditions returns the facts, in an order that is the same in every run.
func (k *knowledge) conditions() []*term.Term {
	return mapped(slices.SortedFunc(maps.Keys(k.facts), term.Compare), func(atom *term.Term) *term.Term {
		return term.Is(atom, k.facts[atom] == term.True)
	})
}

func mapped(terms []*term.Term, f func(*term.Term) *term.Term) []*term.Term {
	for i, t := range terms {
		terms[i] = f(t)
	}
	return terms
}
