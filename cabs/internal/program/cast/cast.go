// Package cast sorts the threads of a program into roles, by where they are started.
package cast

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// maxRolesPerEntry is how many Spawn nodes of one code get a role each. More share one, since analyses repeat their work for each.
const maxRolesPerEntry = 16

// Role stands for the first threads, or for those that one node starts.
type Role struct {
	Number   int // in Cast.Roles
	Entry    *ir.Node
	Nodes    []*ir.Node // that its threads can come to
	Creators []Point
	Single   bool // no run has two of its threads
}

// Point is a node as the threads of one role run it. Roles may share code.
type Point struct {
	Role *Role
	Node *ir.Node
}

// Cast is the roles of a program, and where other threads cannot interfere.
type Cast struct {
	*ir.Program
	Roles []*Role // the first is the entry's, and each other comes after its first creator
	// By ID: whether a second thread may exist, and whether the node lies within an atomic section.
	Crowded, Atomic []bool
	// Writers has the roles that assign a shared variable when there may be two threads.
	Writers map[*term.Term][]*Role
	started map[*ir.Node]*Role // by Spawn
}

// Of returns the cast of a program.
func Of(p *ir.Program) *Cast {
	c := &Cast{Program: p, Writers: map[*term.Term][]*Role{}, started: map[*ir.Node]*Role{}}
	c.findRoles()
	var accompanied []*ir.Node
	if p.Replicated {
		accompanied = append(accompanied, p.Entry)
	}
	for spawn := range c.started {
		accompanied = append(accompanied, spawn.Successors()...)
	}
	c.Crowded = p.Closure(accompanied, (*ir.Node).Successors)
	c.Atomic = p.InSection(func(n *ir.Node) bool { return n.Kind == ir.AtomicBegin })
	for at := range c.Points {
		for _, a := range at.Node.Assigns {
			if c.Crowded[at.Node.ID] && p.Var(a.Var).Class == ir.Shared && !slices.Contains(c.Writers[a.Var], at.Role) {
				c.Writers[a.Var] = append(c.Writers[a.Var], at.Role)
			}
		}
	}
	return c
}

func (c *Cast) findRoles() {
	spawns := map[*ir.Node][]*ir.Node{} // by entry
	for _, n := range c.Nodes {
		if n.Kind == ir.Spawn {
			spawns[n.Child] = append(spawns[n.Child], n)
		}
	}
	c.addRole(c.Entry).Single = !c.Replicated
	for i := 0; i < len(c.Roles); i++ {
		for _, n := range c.Roles[i].Nodes {
			if n.Kind != ir.Spawn {
				continue
			}
			if c.started[n] == nil {
				c.started[n] = c.addRole(n.Child)
				if len(spawns[n.Child]) > maxRolesPerEntry {
					for _, other := range spawns[n.Child] {
						c.started[other] = c.started[n]
					}
				}
			}
			c.started[n].Creators = append(c.started[n].Creators, Point{c.Roles[i], n})
		}
	}
	for _, r := range c.Roles[1:] {
		first := r.Creators[0]
		r.Single = len(r.Creators) == 1 && first.Role.Single && !c.Ahead(first.Node)[first.Node.ID]
	}
}

func (c *Cast) addRole(entry *ir.Node) *Role {
	ahead := c.Ahead(entry)
	nodes := c.Where(func(n *ir.Node) bool { return ahead[n.ID] || n == entry })
	r := &Role{Number: len(c.Roles), Entry: entry, Nodes: nodes}
	c.Roles = append(c.Roles, r)
	return r
}

// Started returns the role of the threads that a node starts, or nil if it is no Spawn.
func (c *Cast) Started(n *ir.Node) *Role { return c.started[n] }

// Successors returns where the thread goes on, and then where its child starts.
func (c *Cast) Successors(at Point) []Point {
	var after []Point
	for _, n := range at.Node.Next {
		after = append(after, Point{at.Role, n})
	}
	if child := c.started[at.Node]; child != nil {
		after = append(after, Point{child, child.Entry})
	}
	return after
}

// Points yields them all, each role's in depth-first order.
func (c *Cast) Points(yield func(Point) bool) {
	for _, r := range c.Roles {
		for _, n := range r.Nodes {
			if !yield(Point{r, n}) {
				return
			}
		}
	}
}
