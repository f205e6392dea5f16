package specialise

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// A thread is often given a string that main has just written, such as its name. A character is a constant to that thread
// if only main writes the array, leaves that constant on each way to the Spawn, and cannot change the cell afterwards.
// Loops over the string then unroll, and so it is plain where they end.

const characterWidth = 8

// texts knows such characters.
type texts struct {
	draft
	arrays  map[*term.Term]bool     // of characters, which main alone writes
	origins map[*ir.Node][]*ir.Node // of a node that only children run: main's Spawns that lead to it
	before  [][]*ir.Node
	known   map[inheritance]*term.Term
}

// inheritance is the read of a cell by the threads that come from a Spawn.
type inheritance struct {
	spawn *ir.Node
	read  *term.Term
}

func (d draft) findTexts() *texts {
	t := &texts{draft: d, arrays: map[*term.Term]bool{}, origins: map[*ir.Node][]*ir.Node{}, known: map[inheritance]*term.Term{}}
	for _, v := range d.Vars {
		if v.Class == ir.Shared && v.Term.Sort().Array && v.Term.Width() == characterWidth && !d.Replicated {
			t.arrays[v.Term] = true
		}
	}
	if len(t.arrays) == 0 {
		return t
	}
	t.before = d.Predecessors()
	inMain := d.Closure([]*ir.Node{d.Entry}, next)
	for _, spawn := range d.Where(func(n *ir.Node) bool { return n.Child != nil && inMain[n.ID] }) {
		inChild := d.Closure([]*ir.Node{spawn.Child}, (*ir.Node).Successors)
		for _, n := range d.Where(func(n *ir.Node) bool { return inChild[n.ID] }) {
			for _, a := range n.Assigns {
				delete(t.arrays, a.Var)
			}
			if !inMain[n.ID] {
				t.origins[n] = append(t.origins[n], spawn)
			}
		}
	}
	return t
}

func next(n *ir.Node) []*ir.Node { return n.Next }

// at returns the constant that a node finds at a constant index of one of the arrays, or nil.
func (t *texts) at(n *ir.Node, array, index *term.Term) (value *term.Term) {
	for _, spawn := range t.origins[n] {
		key := inheritance{spawn, term.Select(array, index)}
		left, tried := t.known[key]
		if !tried {
			left = t.leftAt(spawn, array, index)
			t.known[key] = left
		}
		if left == nil || value != nil && left != value {
			return nil
		}
		value = left
	}
	return value
}

// leftAt returns the constant that a cell has from a Spawn on, or nil.
func (t *texts) leftAt(spawn *ir.Node, array, index *term.Term) *term.Term {
	cell := term.Select(array, index)
	after := func(n *ir.Node) *term.Term { return term.Select(n.ValueOf(array), index) }
	ahead := t.Closure([]*ir.Node{spawn}, next)
	if slices.ContainsFunc(t.Nodes, func(n *ir.Node) bool { return ahead[n.ID] && after(n) != cell }) {
		return nil
	}
	var values []*term.Term
	t.Closure([]*ir.Node{spawn}, func(n *ir.Node) []*ir.Node {
		if after(n) != cell {
			values = append(values, after(n))
			return nil
		}
		if n == t.Entry {
			values = append(values, term.Select(t.Var(array).Init, index))
		}
		return t.before[n.ID]
	})
	if values = slices.Compact(values); len(values) != 1 || !values[0].IsConst() {
		return nil
	}
	return values[0]
}
