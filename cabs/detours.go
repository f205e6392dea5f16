package cabs

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// A detour is code that a thread may as well skip, and that leaves no mark. The loop in which printf reads a string is one,
// unless the concern is what it reads. It adds no failure, but gives a proof places and counters to follow.

// dropDetours changes a program, which must be indexed again.
func dropDetours(p *ir.Program) {
	var told []*term.Term
	for _, n := range p.Where(func(n *ir.Node) bool { return n.Event != nil }) {
		told = append(told, n.Event.Terms()...)
	}
	live := p.Liveness(term.Vars(told...)...)
	for _, n := range p.Nodes {
		if n.Kind == ir.Branch && len(n.Next) == 2 && isDetour(n, live) {
			n.Next = n.Next[:1]
		}
	}
}

// isDetour reports whether the second way out of a branch is one, and leads to the first.
func isDetour(branch *ir.Node, live *ir.Liveness) (rejoins bool) {
	skip := &ir.Node{Next: branch.Next[:1]}
	matters := func(a ir.Assign) bool { return live.After(skip, a.Var) }
	seen := map[*ir.Node]bool{}
	for work := []*ir.Node{branch.Next[1]}; len(work) > 0; work = work[1:] {
		switch n := work[0]; {
		case n == skip.Next[0]:
			rejoins = true
		case n == branch, n.Kind != ir.Step && n.Kind != ir.Branch:
			return false
		case n.Event != nil, n.Limit != nil, len(n.Accesses) > 0, slices.ContainsFunc(n.Assigns, matters):
			return false
		case !seen[n]:
			seen[n], work = true, append(work, n.Next...)
		}
	}
	return rejoins
}
