package lemma

import (
	"slices"
	"sort"

	"bboom/bdd"
)

// factoring splits functions into conjuncts over separate variables. Interleaved in one diagram, their widths multiply,
// and a solver must go through every combination.
type factoring struct {
	*bdd.Manager
	known map[bdd.Func][]bdd.Func
	// limit is the size of the manager at which it stops trying.
	limit int
}

func newFactoring(m *bdd.Manager) *factoring {
	const allowance = 200_000
	return &factoring{m, map[bdd.Func][]bdd.Func{}, m.Size() + allowance}
}

// of returns functions whose conjunction is the given one.
func (f *factoring) of(function bdd.Func) []bdd.Func {
	if f.known[function] == nil {
		f.known[function] = []bdd.Func{function}
		if first, rest := f.split(function); len(rest) > 0 {
			f.known[function] = append([]bdd.Func{f.Exists(function, f.NewSet(rest))}, f.of(f.Exists(function, f.NewSet(first)))...)
		}
	}
	return f.known[function]
}

// split returns the variables of the factor that has the first, and the rest.
func (f *factoring) split(function bdd.Func) (first, rest []bdd.Var) {
	vars := support(f.Manager, function)
	if len(vars) == 0 {
		return nil, nil
	}
	first, rest = slices.Clip(vars[:1]), vars[1:]
	// tied reports whether the first variables are tied to some of the rest.
	tied := func(some int) bool {
		both := f.Exists(function, f.NewSet(rest[some:]))
		return both != f.And(f.Exists(both, f.NewSet(first)), f.Exists(both, f.NewSet(rest[:some])))
	}
	for len(rest) > 0 && f.Size() < f.limit {
		if !tied(len(rest)) {
			return first, rest
		}
		last := sort.Search(len(rest), tied) - 1
		first, rest = append(first, rest[last]), slices.Delete(rest, last, last+1)
	}
	return nil, nil
}
