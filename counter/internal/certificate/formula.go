package certificate

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"bboom/bdd"
)

// formula writes a BDD. It binds the nodes of each level in one let, so that nesting is no deeper than the number of variables.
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
	var out strings.Builder
	for _, v := range slices.Backward(slices.Sorted(maps.Keys(levels))) {
		fmt.Fprintf(&out, "(let (%s)\n  ", strings.Join(levels[v], " "))
	}
	return out.String() + name(root) + strings.Repeat(")", len(levels))
}
