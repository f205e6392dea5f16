package cabs

import (
	"slices"

	"bboom/cabs/internal/program/ir"
)

// concerns are kinds of failure. A run that fails has a first failure, and nothing before that depends on what is checked.
// So a program is safe if it is so for each concern with all others ignored.
type concerns []ir.Violation

// concernOf returns that of an assertion. Guards go with the user's own, and an overrun may count as an invalid pointer.
func concernOf(n *ir.Node) ir.Violation {
	switch {
	case n.Purpose != ir.Checks:
		return ir.Assertion
	case n.Violation == ir.Pointers:
		return ir.Bounds
	}
	return n.Violation
}

// agenda has the order in which concerns are taken up: the assertions, and then those first that are usually quick.
var agenda = concerns{ir.Assertion, ir.Race, ir.Deadlock, ir.Division, ir.Memory, ir.Bounds, ir.Overflow}

// concernsOf returns those of a program that has its ghosts for deadlock, if it needs any.
func concernsOf(watched *ir.Program) (all concerns) {
	if watched.HasAccesses() {
		all = append(all, ir.Race)
	}
	for _, n := range watched.Nodes {
		if n.Kind == ir.Assert && !all.has(concernOf(n)) {
			all = append(all, concernOf(n))
		}
	}
	slices.SortFunc(all, func(a, b ir.Violation) int { return slices.Index(agenda, a) - slices.Index(agenda, b) })
	return all
}

func (c concerns) has(kind ir.Violation) bool { return slices.Contains(c, kind) }

func (c concerns) where(wanted func(ir.Violation) bool) concerns {
	return slices.DeleteFunc(slices.Clone(c), func(kind ir.Violation) bool { return !wanted(kind) })
}

// of returns a program in which a thread goes on where it would fail for another concern. It is a source of its own.
func (c concerns) of(p *ir.Program) *ir.Program {
	q := p.Clone()
	q.Source = nil
	for _, n := range q.Nodes {
		n.Source = nil
		if !c.has(ir.Race) {
			n.Accesses = nil
		}
		if n.Kind == ir.Assert && !c.has(concernOf(n)) {
			n.Waive()
		}
	}
	q.Index(p.Vars)
	dropDetours(q)
	q.Index(p.Vars)
	return q
}

// names returns the checks among those asked for that the concerns stand for.
func (c concerns) names(asked []string) (names []string) {
	if c.has(ir.Assertion) {
		names = append(names, "assertions")
	}
	for _, kind := range checkKinds {
		if c.has(kind.concern) && slices.Contains(asked, kind.name) {
			names = append(names, kind.name)
		}
	}
	return names
}
