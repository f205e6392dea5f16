package flow

import (
	"fmt"
	"strings"
)

// String lists the steps, one to a line.
func (g *Graph) String() string {
	var b strings.Builder
	for _, e := range g.Edges() {
		if e.Fails() {
			fmt.Fprintf(&b, "%d fails:", e.From.ID)
		} else {
			fmt.Fprintf(&b, "%d -> %d:", e.From.ID, e.To.ID)
		}
		for _, c := range e.Guard {
			fmt.Fprintf(&b, " [%s]", g.Source.Format(c))
		}
		for _, a := range e.Assigns {
			fmt.Fprintf(&b, " %s = %s;", a.Var.Name(), g.Source.Format(a.Value))
		}
		if e.Child != nil {
			fmt.Fprintf(&b, " spawn %d", e.Child.ID)
		}
		fmt.Fprintf(&b, "  // line %d\n", e.Place.Line)
	}
	return b.String()
}
