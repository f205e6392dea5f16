package usage

import (
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// holders are the live variables whose values may be made from the address of a block.
type holders map[*term.Term]bool

// carry reports whether a term's value may be made from theirs. To choose a case or an element by them does not count.
func (h holders) carry(t *term.Term) (carried bool) {
	seen := map[*term.Term]bool{}
	for work := []*term.Term{t}; len(work) > 0 && !carried; work = work[1:] {
		t := work[0]
		if seen[t] {
			continue
		}
		seen[t], carried = true, h[t]
		switch t.Op() {
		case term.OpIte:
			work = append(work, t.Arg(1), t.Arg(2))
		case term.OpSelect:
			work = append(work, t.Arg(0))
		case term.OpStore:
			work = append(work, t.Arg(0), t.Arg(2))
		default:
			work = append(work, t.Args()...)
		}
	}
	return carried
}

func (h holders) after(n *ir.Node) holders {
	if len(n.Assigns) == 0 {
		return h
	}
	after := maps.Clone(h)
	for _, a := range n.Assigns {
		delete(after, a.Var)
		if h.carry(a.Value) {
			after[a.Var] = true
		}
	}
	return after
}

// follow returns the holders before each node, of the addresses that are assigned to a variable.
// It goes from a node to those that onward returns.
func (g *Graph) follow(address *term.Term, onward func(*ir.Node, holders) []*ir.Node) map[*ir.Node]holders {
	known := map[*ir.Node]holders{}
	var work []*ir.Node
	pass := func(h holders, to []*ir.Node) {
		for _, n := range to {
			grown := false
			for v := range h {
				if known[n][v] || !g.Live(v, n) {
					continue
				}
				if known[n] == nil {
					known[n] = holders{}
				}
				known[n][v], grown = true, true
			}
			if grown {
				work = append(work, n)
			}
		}
	}
	for _, n := range g.writers[address] {
		pass(holders{address: true}, n.Next)
	}
	for ; len(work) > 0; work = work[1:] {
		n := work[0]
		pass(known[n].after(n), onward(n, known[n]))
	}
	return known
}

// Reach says how far blocks get whose addresses are kept in no shared variable.
type Reach struct {
	// Overlaps is whether a thread may still need one when it allocates the next.
	Overlaps bool
	// Splits is whether a thread and its child may both need the same one.
	Splits bool
}

// Reach returns that of the blocks whose addresses are assigned to a variable.
func (g *Graph) Reach(address *term.Term) (r Reach) {
	known := g.follow(address, func(n *ir.Node, _ holders) []*ir.Node { return successors(n) })
	for n, h := range known {
		needed := func(at *ir.Node) bool {
			return slices.ContainsFunc(slices.Collect(maps.Keys(h)), func(v *term.Term) bool { return g.Live(v, at) })
		}
		r.Overlaps = r.Overlaps || n.ValueOf(address) != address
		r.Splits = r.Splits || n.Child != nil && needed(n.Child) && slices.ContainsFunc(n.Next, needed)
	}
	return r
}

// Tested reports whether an address that is assigned to a variable may be compared with null before it is used,
// by that thread or by one that it starts.
func (g *Graph) Tested(address *term.Term) (tested bool) {
	g.follow(address, func(n *ir.Node, h holders) []*ir.Node {
		if pointer := g.notes.Used(n); tested || pointer != nil && h.carry(pointer) {
			return nil
		}
		tested = n.Purpose == ir.Written && g.compareWithNull(n.Terms(), h)
		return successors(n)
	})
	return tested
}

func (g *Graph) compareWithNull(terms []*term.Term, h holders) (tested bool) {
	tests := func(pointer, other *term.Term) bool {
		held := h[pointer] || pointer.Op() == term.OpTrunc && h[pointer.Arg(0)]
		return held && g.Constant(other) == term.Const(other.Width(), 0)
	}
	term.Walk(func(t *term.Term) bool {
		tested = tested || t.Op() == term.OpEq && (tests(t.Arg(0), t.Arg(1)) || tests(t.Arg(1), t.Arg(0)))
		return !tested
	}, terms...)
	return tested
}
