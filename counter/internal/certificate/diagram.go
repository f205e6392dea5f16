package certificate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"bboom/internal/core/template"
)

// diagram writes a union of boxes as a decision diagram. Solvers take far longer over a list.
type diagram struct {
	// bounds says that a coordinate is in a range.
	bounds func(axis int, r template.Range) string
	// names has the name of each node's formula, and levels binds those of each axis.
	names  map[string]string
	levels [][]string
}

func union(boxes []box, bounds func(axis int, r template.Range) string) string {
	if len(boxes) == 0 {
		return no
	}
	d := &diagram{bounds: bounds, names: map[string]string{}, levels: make([][]string, len(boxes[0]))}
	root := d.node(slices.SortedFunc(slices.Values(boxes), func(a, b box) int {
		return slices.CompareFunc(a, b, func(x, y template.Range) int { return cmp.Or(cmp.Compare(x.Min, y.Min), cmp.Compare(x.Max, y.Max)) })
	}), 0)
	return nestedLets(d.levels, root)
}

// node returns the union of sorted boxes that agree before an axis, from there on.
func (d *diagram) node(boxes []box, axis int) string {
	if axis == len(d.levels) {
		return yes
	}
	var cases []string
	var below string
	for rest := boxes; len(rest) > 0; {
		r, alike := rest[0][axis], 1
		for alike < len(rest) && rest[alike][axis] == r {
			alike++
		}
		below = d.node(rest[:alike], axis+1)
		cases, rest = append(cases, and(d.bounds(axis, r), below)), rest[alike:]
	}
	formula := or(cases...)
	if formula == below {
		return below
	}
	if d.names[formula] == "" {
		d.names[formula] = fmt.Sprintf("f%d", len(d.names))
		d.levels[axis] = append(d.levels[axis], apply(d.names[formula], formula))
	}
	return d.names[formula]
}

// nestedLets binds the nodes of each level in one let, the last level first, so that nesting is no deeper than their number.
func nestedLets(levels [][]string, root string) string {
	var out strings.Builder
	depth := 0
	for _, bindings := range slices.Backward(levels) {
		if len(bindings) > 0 {
			fmt.Fprintf(&out, "(let (%s)\n  ", strings.Join(bindings, " "))
			depth++
		}
	}
	return out.String() + root + strings.Repeat(")", depth)
}
