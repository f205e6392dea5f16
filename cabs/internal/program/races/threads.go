package races

import (
	"slices"

	"bboom/cabs/internal/program/ir"
)

// role stands for all the threads that start at one node.
type role struct {
	entry    *ir.Node
	nodes    []*ir.Node // that they can come to
	creators []point
	single   bool // no run has two of them
}

// point is a node as the threads of one role run it. Roles may share code.
type point struct {
	role *role
	node *ir.Node
}

// cast is the roles of a program, and where other threads cannot interfere.
type cast struct {
	*ir.Program
	roles   []*role // the first is the entry's
	byEntry map[*ir.Node]*role
	// By ID: whether a second thread may exist, and whether the node lies within an atomic section.
	crowded, atomic []bool
}

func castOf(p *ir.Program) *cast {
	c := &cast{Program: p, byEntry: map[*ir.Node]*role{}}
	c.roleAt(p.Entry).single = !p.Replicated
	var accompanied []*ir.Node
	if p.Replicated {
		accompanied = append(accompanied, p.Entry)
	}
	for i := 0; i < len(c.roles); i++ {
		for _, n := range c.roles[i].nodes {
			if n.Kind == ir.Spawn {
				child := c.roleAt(n.Child)
				child.creators = append(child.creators, point{c.roles[i], n})
				accompanied = append(accompanied, n.Successors()...)
			}
		}
	}
	for _, r := range c.roles[1:] { // a role comes after its first creator
		first := r.creators[0]
		r.single = len(r.creators) == 1 && first.role.single && !closure(p, first.node.Next, next)[first.node.ID]
	}
	c.crowded = closure(p, accompanied, next)
	c.atomic = inSection(p, func(n *ir.Node) bool { return n.Kind == ir.AtomicBegin })
	return c
}

func (c *cast) roleAt(entry *ir.Node) *role {
	if c.byEntry[entry] == nil {
		reached := closure(c.Program, []*ir.Node{entry}, next)
		r := &role{entry: entry, nodes: slices.DeleteFunc(slices.Clone(c.Nodes), func(n *ir.Node) bool { return !reached[n.ID] })}
		c.byEntry[entry], c.roles = r, append(c.roles, r)
	}
	return c.byEntry[entry]
}

// successors returns where the thread goes on, and then where its child starts.
func (c *cast) successors(at point) []point {
	var after []point
	for _, n := range at.node.Next {
		after = append(after, point{at.role, n})
	}
	if child := at.node.Child; child != nil {
		after = append(after, point{c.byEntry[child], child})
	}
	return after
}

// points yields them all, each role's in depth-first order.
func (c *cast) points(yield func(point) bool) {
	for _, r := range c.roles {
		for _, n := range r.nodes {
			if !yield(point{r, n}) {
				return
			}
		}
	}
}
