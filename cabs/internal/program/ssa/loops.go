package ssa

import (
	"slices"

	"bboom/cabs/internal/program/ir"
)

// Loops has the natural loops of a program, in which a Spawn also leads to its child.
type Loops struct {
	program  *ir.Program
	forwards [][]*ir.Node            // by ID: the predecessors, but for those that close a loop
	bodies   map[*ir.Node][]*ir.Node // by head
	latches  map[*ir.Node][]*ir.Node // by head: the nodes that close the loop
	// Back has the edges that close a loop.
	Back map[Edge]bool
}

// Edge joins a node to one of its successors.
type Edge struct{ From, To *ir.Node }

// FindLoops returns nil if a loop can be entered elsewhere than at its head.
func FindLoops(p *ir.Program) *Loops {
	l := &Loops{p, make([][]*ir.Node, len(p.Nodes)), map[*ir.Node][]*ir.Node{}, map[*ir.Node][]*ir.Node{}, map[Edge]bool{}}
	seen, open := make([]bool, len(p.Nodes)), make([]bool, len(p.Nodes))
	var visit func(*ir.Node)
	visit = func(n *ir.Node) {
		seen[n.ID], open[n.ID] = true, true
		for _, next := range n.Successors() {
			if open[next.ID] {
				l.Back[Edge{n, next}], l.latches[next] = true, append(l.latches[next], n)
				continue
			}
			l.forwards[next.ID] = append(l.forwards[next.ID], n)
			if !seen[next.ID] {
				visit(next)
			}
		}
		open[n.ID] = false
	}
	visit(p.Entry)
	before := p.Predecessors()
	for head, ends := range l.latches {
		p.Closure(ends, func(n *ir.Node) []*ir.Node {
			l.bodies[head] = append(l.bodies[head], n)
			if n == head {
				return nil
			}
			return before[n.ID]
		})
		if head != p.Entry && slices.Contains(l.bodies[head], p.Entry) {
			return nil
		}
	}
	return l
}
