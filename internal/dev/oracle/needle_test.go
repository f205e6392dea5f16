package oracle

import (
	"maps"
	"slices"

	"bboom/internal/base/report"
)

// sharpen adds to a safe program an invariant that only its deepest states break, and reports whether it did.
// A random property that fails usually fails in many ways, so an engine that loses some states would still find one.
func sharpen(p *Program, seed Seed) bool {
	var deepest *expr
	seen := map[string]bool{}
	for _, s := range sizesOf(p) {
		if len(s.Reportable(report.CheckSafety)) > 0 {
			break
		}
		for _, g := range s.graphs {
			for _, n := range g.nodes {
				// What the invariant does not mention, the reductions are free to remove.
				sketch := g.sketch(n.state, seed&1 != 0, seed&2 != 0)
				if text := sketch.String(); !seen[text] {
					seen[text], deepest = true, sketch
				}
			}
		}
	}
	if len(seen) < 2 {
		return false
	}
	p.properties = append(p.properties, &property{condition: not(deepest)})
	return true
}

// sketch describes a state by its shared values and, if asked, by how many threads have which locals and labels.
func (w *world) sketch(s *state, withLocals, withLabels bool) *expr {
	facts := equations(name, w.shared, s.shared)
	kinds, threads := map[string]*expr{}, map[string]value{}
	for _, t := range s.threads {
		var traits []*expr
		if withLocals {
			traits = equations(passive, t.role.variables, t.locals)
		}
		for _, label := range watchedLabels {
			if withLabels && t.place.atLabel(func(other string) bool { return other == label }) {
				traits = append(traits, at(label))
			}
		}
		if t.live() && len(traits) > 0 {
			kind := conjunction(traits)
			kinds[kind.String()] = kind
			threads[kind.String()]++
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(kinds)) {
		facts = append(facts, infix(count(kinds[kind]), ">=", number(threads[kind])))
	}
	return conjunction(facts)
}

func equations(refer func(string, ...*expr) *expr, variables []*variable, values []value) (all []*expr) {
	for _, v := range variables {
		for i := range v.cells() {
			left, right := refer(v.name), number(values[len(all)])
			if v.length > 0 {
				left = refer(v.name, number(i))
			}
			if v.kind == enumKind {
				right = name(v.members[right.number])
			}
			all = append(all, infix(left, "==", right))
		}
	}
	return all
}

func conjunction(parts []*expr) *expr {
	whole := name("true")
	for _, part := range parts {
		whole = infix(whole, "&&", part)
	}
	return whole
}
