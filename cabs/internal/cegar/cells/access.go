package cells

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// write is one of the changes that a step makes to an array, in turn.
type write struct {
	when    *term.Term
	index   *term.Term // nil for all cells
	element *term.Term // nil for contents that come whole from elsewhere
	blank   bool       // the cells take any value, as fresh memory does
}

// writesTo lists what a step does to an array.
func writesTo(g *flow.Graph, e *flow.Edge, array *term.Term) []write {
	tested := term.Vars(e.Guard...)
	isBlank := func(t *term.Term) bool { return t.Op() == term.OpVar && g.Var(t) == nil && !slices.Contains(tested, t) }
	return writesIn(valueAfter(e, array), array, isBlank)
}

func initialWrites(array *flow.Var) []write {
	return writesIn(array.Init, nil, func(*term.Term) bool { return false })
}

func writesIn(value, array *term.Term, isBlank func(*term.Term) bool) []write {
	done := map[*term.Term][]write{array: nil} // both sides of a conditional store have all that came before
	var in func(*term.Term) []write
	in = func(value *term.Term) []write {
		writes, known := done[value]
		switch {
		case known:
		case value.Op() == term.OpStore:
			writes = append(in(value.Arg(0)), write{term.True, value.Arg(1), value.Arg(2), isBlank(value.Arg(2))})
		case value.Op() == term.OpConstArray:
			writes = []write{{term.True, nil, value.Arg(0), false}}
		case value.Op() == term.OpIte:
			writes = eitherWrites(value.Arg(0), in(value.Arg(1)), in(value.Arg(2)))
		default:
			writes = []write{{term.True, nil, nil, isBlank(value)}}
		}
		done[value] = writes
		return slices.Clone(writes)
	}
	return in(value)
}

// eitherWrites joins the lists of the two sides of a condition, and may change them.
func eitherWrites(cond *term.Term, either, or []write) []write {
	common := 0
	for common < min(len(either), len(or)) && either[common] == or[common] {
		common++
	}
	for i := common; i < len(either); i++ {
		either[i].when = term.And(either[i].when, cond)
	}
	for i := common; i < len(or); i++ {
		or[i].when = term.And(or[i].when, term.Not(cond))
	}
	return append(either, or[common:]...)
}

// reads returns the elements of the graph's arrays in some terms, the outer ones first.
func reads(g *flow.Graph, terms ...*term.Term) (found []*term.Term) {
	term.Walk(func(t *term.Term) bool {
		if t.Op() == term.OpSelect && g.Var(t.Arg(0)) != nil {
			found = append(found, t)
		}
		return true
	}, terms...)
	return found
}

// needs returns the condition that a subterm does not lie only in the sides of ites that are not taken.
func needs(subterm *term.Term, terms []*term.Term) *term.Term {
	var when func(*term.Term) *term.Term
	inAny := func(terms []*term.Term) *term.Term {
		some := term.False
		for _, t := range terms {
			some = term.Or(some, when(t))
		}
		return some
	}
	when = term.Rewriter(func(t *term.Term) *term.Term {
		switch {
		case t == subterm:
			return term.True
		case t.Op() == term.OpIte:
			return term.Or(when(t.Arg(0)), term.Ite(t.Arg(0), when(t.Arg(1)), when(t.Arg(2))))
		}
		return inAny(t.Args())
	})
	return inAny(terms)
}

// leaves returns the terms that nested ites choose from.
func leaves(t *term.Term) (found []*term.Term) {
	for open := []*term.Term{t}; len(open) > 0; open = open[1:] {
		switch next := open[0]; {
		case next.Op() == term.OpIte && next.Size() <= maxChoiceSize:
			open = append(open, next.Arg(1), next.Arg(2))
		case !slices.Contains(found, next):
			found = append(found, next)
		}
	}
	return found
}

// maxChoiceSize keeps leaves from unfolding a term whose parts are shared many times over.
const maxChoiceSize = 1000

// blocksOf returns where the blocks lie if an array has one scalar for each, and otherwise nil.
func blocksOf(g *flow.Graph, array *term.Term) *ir.Blocks {
	if v := g.Source.Var(array); v != nil && len(v.Extents) == 0 {
		return v.Blocks
	}
	return nil
}

func splitOffset(t *term.Term) (rest *term.Term, offset int64) {
	if t.Op() == term.OpAdd && t.Arg(1).IsConst() {
		return t.Arg(0), t.Arg(1).Int()
	}
	return t, 0
}
