package ir

import "slices"

// Closure marks, by ID, the nodes that some starts lead to, themselves included.
func (p *Program) Closure(starts []*Node, onward func(*Node) []*Node) []bool {
	marked := make([]bool, len(p.Nodes))
	for stack := slices.Clone(starts); len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !marked[n.ID] {
			marked[n.ID] = true
			stack = append(stack, onward(n)...)
		}
	}
	return marked
}

// Ahead marks, by ID, the nodes that a thread can come to after one of the given ones.
func (p *Program) Ahead(nodes ...*Node) []bool {
	var starts []*Node
	for _, n := range nodes {
		starts = append(starts, n.Next...)
	}
	return p.Closure(starts, func(n *Node) []*Node { return n.Next })
}

// InSection marks, by ID, the nodes that follow one of the wanted ones within an atomic section.
func (p *Program) InSection(wanted func(*Node) bool) []bool {
	var starts []*Node
	for _, n := range p.Nodes {
		if wanted(n) {
			starts = append(starts, n.Next...)
		}
	}
	return p.Closure(starts, func(n *Node) []*Node {
		if n.Kind == AtomicEnd {
			return nil
		}
		return n.Next
	})
}

// Where returns the nodes that are wanted.
func (p *Program) Where(wanted func(*Node) bool) []*Node {
	return slices.DeleteFunc(slices.Clone(p.Nodes), func(n *Node) bool { return !wanted(n) })
}
