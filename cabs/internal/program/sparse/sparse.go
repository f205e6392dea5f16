// Package sparse leaves most of the threads that a loop starts without a turn. A thread that is started after
// ten thousand others is then within the reach of a search with a few. Only failures carry over.
package sparse

import (
	"fmt"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// running is how many of a loop's threads get to run.
const running = 2

// Graph is a graph with fewer runs than the one that it was made from.
type Graph struct {
	*flow.Graph
	original map[*flow.Edge]*flow.Edge
}

// New returns nil unless a loop starts threads, and others are started after it.
func New(g *flow.Graph) *Graph {
	s := &Graph{g.Clone(), map[*flow.Edge]*flow.Edge{}}
	edges, originals, thinned := s.Edges(), g.Edges(), false
	for i, e := range edges {
		s.original[e] = originals[i]
	}
	for i, e := range edges {
		if e.Child == nil {
			continue
		}
		later := originals[i].Later()
		another := func(other *flow.Edge) bool { return other.Child != nil && other != originals[i] }
		if slices.Contains(later, originals[i]) && slices.ContainsFunc(later, another) {
			s.thin(e, term.Var(fmt.Sprintf("started#%d", i), term.Bits(8), false))
			thinned = true
		}
	}
	if !thinned {
		return nil
	}
	return s
}

// thin counts a step's children in a shared variable, and gives it a twin that starts none.
func (s *Graph) thin(spawn *flow.Edge, count *term.Term) {
	s.Declare(flow.Var{Term: count, Init: term.Const(8, 0), Shared: true})
	room, twin := term.Ult(count, term.Const(8, running)), *spawn
	twin.Guard, twin.Child = []*term.Term{term.Not(room)}, nil
	spawn.Guard, spawn.Assigns = []*term.Term{room}, []ir.Assign{{Var: count, Value: term.Add(count, term.Const(8, 1))}}
	spawn.From.Out, s.original[&twin] = append(spawn.From.Out, &twin), s.original[spawn]
}

// Restore turns a path into one of the original graph, in which the threads without a turn have numbers too.
func (s *Graph) Restore(path flow.Path) flow.Path {
	restored, numbers, started := make(flow.Path, len(path)), []int{0}, 0
	for i, m := range path {
		restored[i] = flow.Move{Thread: numbers[m.Thread], Edge: s.original[m.Edge]}
		if restored[i].Edge.Child != nil {
			started++
		}
		if m.Edge.Child != nil {
			numbers = append(numbers, started)
		}
	}
	return restored
}
