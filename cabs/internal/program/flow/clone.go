package flow

import "slices"

// Clone returns a graph that ghosts added to this one leave alone.
func (g *Graph) Clone() *Graph {
	clone := newGraph(g.Source)
	clone.Replicated = g.Replicated
	for _, v := range g.Vars {
		clone.declare(*v)
	}
	twin := map[*Location]*Location{}
	for _, l := range g.Locations {
		twin[l] = &Location{ID: l.ID, Atomic: l.Atomic}
		twin[l].live.Set(&l.live)
		clone.Locations = append(clone.Locations, twin[l])
	}
	for _, original := range g.Edges() {
		e := *original
		e.From, e.To, e.Child = twin[e.From], twin[e.To], twin[e.Child]
		e.From.Out = append(e.From.Out, &e)
	}
	clone.Entry = twin[g.Entry]
	return clone
}

// Adopt turns a path of a clone into one of this graph.
func (g *Graph) Adopt(path Path) Path {
	adopted := make(Path, len(path))
	for i, m := range path {
		from := m.Edge.From
		adopted[i] = Move{Thread: m.Thread, Edge: g.Locations[from.ID].Out[slices.Index(from.Out, m.Edge)]}
	}
	return adopted
}
