package exact

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// detour is a test whose two ways are sure to meet again, having changed only locals.
type detour struct {
	arms    [2]*ir.Node
	inside  []*ir.Node
	written []*term.Term
	join    *ir.Node
}

// maxWay bounds the search for the end of a detour, which might otherwise go round a loop.
const maxWay = 64

type detourFinder struct {
	*ir.Program
	live  *ir.Liveness
	found map[*ir.Node]*detour // nil for a Branch that begins none, or is being looked at
}

func findDetours(p *ir.Program, live *ir.Liveness) (all []*detour) {
	f := detourFinder{p, live, map[*ir.Node]*detour{}}
	for _, n := range p.Nodes {
		if d := f.at(n); d != nil {
			all = append(all, d)
		}
	}
	return all
}

func (f detourFinder) at(n *ir.Node) *detour {
	if d, seen := f.found[n]; seen || !isTest(n) {
		return d
	}
	f.found[n] = nil
	one, other := f.way(n.Next[0].Next[0]), f.way(n.Next[1].Next[0])
	meeting := slices.IndexFunc(one, func(m *ir.Node) bool { return slices.Contains(other, m) })
	if meeting < 0 {
		return nil
	}
	d := &detour{arms: [2]*ir.Node(n.Next), join: one[meeting]}
	for _, m := range slices.Concat(one[:meeting], other[:slices.Index(other, d.join)]) {
		d.inside = append(d.inside, m)
		if inner := f.found[m]; inner != nil {
			d.inside = append(d.inside, inner.inside...)
		}
	}
	for _, m := range d.inside {
		for _, a := range f.live.Assigns(m) {
			if !slices.Contains(d.written, a.Var) {
				d.written = append(d.written, a.Var)
			}
		}
	}
	f.found[n] = d
	return d
}

// isTest reports whether a node goes one way if a condition holds, and the other if not.
func isTest(n *ir.Node) bool {
	isArm := func(m *ir.Node) bool { return m.Kind == ir.Step && len(m.Assigns) == 0 }
	return n.Kind == ir.Branch && len(n.Next) == 2 && isArm(n.Next[0]) && isArm(n.Next[1]) && n.Next[0].Cond == term.Not(n.Next[1].Cond)
}

// way lists nodes that a thread is sure to get to from one, with no effect on other threads in between.
func (f detourFinder) way(n *ir.Node) []*ir.Node {
	shares := func(a ir.Assign) bool { return f.Var(a.Var).Class == ir.Shared }
	way := []*ir.Node{n}
	for len(way) < maxWay {
		switch d := f.at(n); {
		case d != nil:
			n = d.join
		case n.Kind == ir.Step && n.Cond == term.True && !slices.ContainsFunc(f.live.Assigns(n), shares):
			n = n.Next[0]
		default:
			return way
		}
		way = append(way, n)
	}
	return way
}
