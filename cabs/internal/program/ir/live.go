package ir

import (
	"context"
	"maps"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"bboom/cabs/internal/logic/term"
)

// Liveness tells which values can reach a condition or an access, and so may matter.
type Liveness struct {
	// nodes has, for each local, the IDs of the nodes before which it is live.
	nodes  map[*term.Term]*bitset.BitSet
	always map[*term.Term]bool
}

// Liveness follows locals along the graph. A shared variable, or one of kept,
// is live everywhere or nowhere.
func (p *Program) Liveness(kept ...*term.Term) *Liveness {
	l, _ := p.LivenessWithin(context.Background(), kept...) // that context never ends
	return l
}

// LivenessWithin is Liveness, but fails when the context ends.
func (p *Program) LivenessWithin(ctx context.Context, kept ...*term.Term) (*Liveness, error) {
	l := &Liveness{map[*term.Term]*bitset.BitSet{}, map[*term.Term]bool{}}
	before, writers := p.Predecessors(), map[*term.Term][]*Node{}
	type use struct {
		at       *Node
		variable *term.Term
	}
	var work []use
	read := func(n *Node, t *term.Term) {
		for _, v := range term.Vars(t) {
			work = append(work, use{n, v})
		}
	}
	for _, n := range p.Nodes {
		for _, t := range (&Node{Cond: n.Cond, Accesses: n.Accesses}).Terms() {
			read(n, t)
		}
		for _, a := range n.Assigns {
			writers[a.Var] = append(writers[a.Var], n)
		}
	}
	for _, v := range kept {
		work = append(work, use{nil, v})
	}
	for len(work) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		u := work[len(work)-1]
		work = work[:len(work)-1]
		switch v, class := u.variable, p.Var(u.variable).Class; {
		case class == Input:
		case class == Shared || u.at == nil:
			if !l.always[v] {
				l.always[v] = true
				for _, n := range writers[v] {
					read(n, n.ValueOf(v))
				}
			}
		default:
			for _, n := range l.spread(v, u.at, before) {
				read(n, n.ValueOf(v))
			}
		}
	}
	return l, nil
}

// spread marks a local as live from a node backwards, and returns the assignments at which that ends.
func (l *Liveness) spread(local *term.Term, from *Node, before [][]*Node) (assignments []*Node) {
	if l.nodes[local] == nil {
		l.nodes[local] = &bitset.BitSet{}
	}
	live := l.nodes[local]
	for stack := []*Node{from}; len(stack) > 0; {
		at := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if live.Test(uint(at.ID)) {
			continue
		}
		live.Set(uint(at.ID))
		for _, n := range before[at.ID] {
			if n.ValueOf(local) == local {
				stack = append(stack, n)
			} else {
				assignments = append(assignments, n)
			}
		}
	}
	return assignments
}

// After reports whether the value that a node leaves in a variable may matter.
func (l *Liveness) After(n *Node, variable *term.Term) bool {
	return l.always[variable] || slices.ContainsFunc(n.Successors(), func(next *Node) bool { return l.Before(next, variable) })
}

// Before reports whether a local's value may matter to a thread that stands at a node.
func (l *Liveness) Before(n *Node, local *term.Term) bool {
	live := l.nodes[local]
	return live != nil && live.Test(uint(n.ID))
}

// Locals returns the locals that are live before a node, in no order.
func (l *Liveness) Locals(n *Node) []*term.Term {
	return slices.DeleteFunc(slices.Collect(maps.Keys(l.nodes)), func(v *term.Term) bool { return !l.Before(n, v) })
}

// Terms returns what a node reads, without the values that cannot matter.
func (l *Liveness) Terms(n *Node) []*term.Term {
	live := Node{Cond: n.Cond, Assigns: l.Assigns(n), Accesses: n.Accesses}
	return live.Terms()
}

// Assigns returns those of a node's assignments that may matter.
func (l *Liveness) Assigns(n *Node) []Assign {
	return slices.DeleteFunc(slices.Clone(n.Assigns), func(a Assign) bool { return !l.After(n, a.Var) })
}

// ValueOf returns a variable's value after n, in terms of the state before it.
func (n *Node) ValueOf(variable *term.Term) *term.Term {
	for _, a := range n.Assigns {
		if a.Var == variable {
			return a.Value
		}
	}
	return variable
}

// Predecessors returns, by ID, the nodes that lead to each node or start a thread at it.
func (p *Program) Predecessors() [][]*Node {
	before := make([][]*Node, len(p.Nodes))
	for _, n := range p.Nodes {
		for _, next := range n.Successors() {
			before[next.ID] = append(before[next.ID], n)
		}
	}
	return before
}
