package certificate

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"bboom/bdd"
)

// formula writes a BDD.
func (w *writer) formula(root bdd.Func, meaning func(bdd.Var) string) string {
	name := func(f bdd.Func) string {
		if f == bdd.False || f == bdd.True {
			return strconv.FormatBool(f == bdd.True)
		}
		return fmt.Sprintf("f%d", f)
	}
	levels, seen := map[bdd.Var][]string{}, map[bdd.Func]bool{bdd.False: true, bdd.True: true}
	var visit func(f bdd.Func)
	visit = func(f bdd.Func) {
		if !seen[f] {
			seen[f] = true
			top, low, high := w.space.Branch(f)
			levels[top] = append(levels[top], apply(name(f), apply("ite", meaning(top), name(high), name(low))))
			visit(low)
			visit(high)
		}
	}
	visit(root)
	var ordered [][]string
	for _, v := range slices.Sorted(maps.Keys(levels)) {
		ordered = append(ordered, levels[v])
	}
	return nestedLets(ordered, name(root))
}
