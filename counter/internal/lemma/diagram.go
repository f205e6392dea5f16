package lemma

import (
	"iter"
	"slices"

	"bboom/bdd"
)

// nodes yields those of a function's diagram, without the constants.
func nodes(m *bdd.Manager, root bdd.Func) iter.Seq[bdd.Func] {
	return func(yield func(bdd.Func) bool) {
		seen := map[bdd.Func]bool{bdd.False: true, bdd.True: true}
		for pending := []bdd.Func{root}; len(pending) > 0; {
			node := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if seen[node] {
				continue
			}
			if !yield(node) {
				return
			}
			_, low, high := m.Branch(node)
			seen[node], pending = true, append(pending, low, high)
		}
	}
}

func support(m *bdd.Manager, f bdd.Func) (vars []bdd.Var) {
	for node := range nodes(m, f) {
		top, _, _ := m.Branch(node)
		vars = append(vars, top)
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}
