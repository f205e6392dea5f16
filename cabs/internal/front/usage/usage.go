// Package usage reads off a control-flow graph how a program uses the blocks that it allocates:
// how many there can be, who gets to see them, how large they are, and whether it tests for failure.
//
// It goes by the graph alone. No condition is evaluated, and a variable is live if a later node mentions it
// before overwriting it, even where the value is of no consequence.
package usage

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Notes are what the graph itself does not say.
type Notes struct {
	// Used returns the pointer that a node dereferences or frees, or nil.
	Used func(*ir.Node) *term.Term
	// Initial returns the value that a variable starts with, or nil if it is always assigned before it is read.
	Initial func(*term.Term) *term.Term
}

// Graph is the nodes that an entry reaches.
type Graph struct {
	notes            Notes
	Nodes            []*ir.Node
	ids              map[*ir.Node]uint
	before           [][]*ir.Node
	readers, writers map[*term.Term][]*ir.Node
	live             map[*term.Term]*bitset.BitSet
	constants        map[*term.Term]*term.Term
}

// Survey indexes a graph.
func Survey(entry *ir.Node, notes Notes) *Graph {
	g := &Graph{
		notes: notes, Nodes: []*ir.Node{entry}, ids: map[*ir.Node]uint{entry: 0}, before: [][]*ir.Node{nil},
		readers: map[*term.Term][]*ir.Node{}, writers: map[*term.Term][]*ir.Node{},
		live: map[*term.Term]*bitset.BitSet{}, constants: map[*term.Term]*term.Term{},
	}
	for i := 0; i < len(g.Nodes); i++ {
		n := g.Nodes[i]
		terms := n.Terms()
		if pointer := notes.Used(n); pointer != nil {
			terms = append(terms, pointer)
		}
		for _, v := range term.Vars(terms...) {
			g.readers[v] = append(g.readers[v], n)
		}
		for _, a := range n.Assigns {
			g.writers[a.Var] = append(g.writers[a.Var], n)
		}
		for _, next := range successors(n) {
			if _, seen := g.ids[next]; !seen {
				g.ids[next], g.before, g.Nodes = uint(len(g.Nodes)), append(g.before, nil), append(g.Nodes, next)
			}
			g.before[g.ids[next]] = append(g.before[g.ids[next]], n)
		}
	}
	return g
}

// successors allows for a Spawn that a refusal has cut off.
func successors(n *ir.Node) []*ir.Node {
	if n.Child == nil {
		return n.Next
	}
	return append(slices.Clip(n.Next), n.Child)
}

// Assigning returns the nodes that assign a variable.
func (g *Graph) Assigning(variable *term.Term) []*ir.Node { return g.writers[variable] }

// backwards marks the nodes from which a path leads to one of some ends, through nodes that may be passed.
func (g *Graph) backwards(ends []*ir.Node, passes func(*ir.Node) bool) (marked *bitset.BitSet, nodes []*ir.Node) {
	marked = &bitset.BitSet{}
	mark := func(n *ir.Node) {
		if id, reached := g.ids[n]; reached && !marked.Test(id) {
			marked.Set(id)
			nodes = append(nodes, n)
		}
	}
	for _, n := range ends {
		mark(n)
	}
	for i := 0; i < len(nodes); i++ {
		for _, n := range g.before[g.ids[nodes[i]]] {
			if passes(n) {
				mark(n)
			}
		}
	}
	return marked, nodes
}

// Once reports whether some nodes run at most once between them, if one thread starts at the entry.
func (g *Graph) Once(sites ...*ir.Node) bool {
	marked, nodes := g.backwards(sites, func(*ir.Node) bool { return true })
	leads := func(n *ir.Node) bool { return marked.Test(g.ids[n]) }
	return !slices.ContainsFunc(nodes, func(n *ir.Node) bool {
		return slices.Contains(sites, n) && slices.ContainsFunc(successors(n), leads) ||
			n.Child != nil && leads(n.Child) && slices.ContainsFunc(n.Next, leads)
	})
}

// Live reports whether a thread that stands at a node, or one that it starts, may use the value that a variable has there.
func (g *Graph) Live(variable *term.Term, at *ir.Node) bool {
	if g.live[variable] == nil {
		g.live[variable], _ = g.backwards(g.readers[variable], func(n *ir.Node) bool { return n.ValueOf(variable) == variable })
	}
	return g.live[variable].Test(g.ids[at])
}

// Constant returns the one value that a term can have, or nil.
func (g *Graph) Constant(t *term.Term) *term.Term {
	t = term.Rewriter(func(t *term.Term) *term.Term {
		if t.Op() != term.OpVar || t.Sort().Array {
			return nil
		}
		return g.constantIn(t)
	})(t)
	if !t.IsConst() {
		return nil
	}
	return t
}

func (g *Graph) constantIn(variable *term.Term) *term.Term {
	value, known := g.constants[variable]
	if known {
		return value
	}
	g.constants[variable] = nil // for a value that depends on itself
	value = g.notes.Initial(variable)
	for _, n := range g.writers[variable] {
		assigned := g.Constant(n.ValueOf(variable))
		if assigned == nil || value != nil && assigned != value {
			return nil
		}
		value = assigned
	}
	g.constants[variable] = value
	return value
}
