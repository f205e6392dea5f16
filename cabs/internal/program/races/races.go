// Package races turns the accesses that the nodes of a program record into assertions.
//
// A race is a state in which two threads are about to make conflicting accesses.
// One of the two may therefore pause: it writes into shared ghosts which access
// it has come to, and is never scheduled again. The other asserts that no paused
// access overlaps its own. A paused thread is only a slow one, so the ghosts add
// no other failure, and since pausing is a choice they hide none.
//
// Most pairs of accesses plainly cannot race, and get no ghosts:
//
//   - both are made by one thread of which there is a single instance (threads.go);
//   - one is over for good before the other can come, by way of a creation, a join or a flag (order.go);
//   - both hold one lock, not both for reading, or the lock that belongs to their element (locks.go);
//   - they are at different constant indices.
//
// These analyses look only at what nodes do, so they hold for a lock or a flag of the user's own too.
package races

import (
	"context"
	"slices"

	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/specialise"
)

// Instrument returns a program without accesses, in which an assertion fails exactly if p has a race or a failing
// assertion, with the same numbers of threads. It returns p itself if that has no accesses. It fails only if the context ends.
func Instrument(ctx context.Context, p *ir.Program) (*ir.Program, error) {
	if !p.HasAccesses() {
		return p, nil
	}
	p = p.Clone()
	pairs, err := findPairs(ctx, p)
	if err != nil {
		return nil, err
	}
	pairs.keepContested(p)
	if !p.HasAccesses() {
		return p, nil
	}
	// Unrolling makes constants of indices and of the threads that are joined, and so settles more pairs.
	p = specialise.Program(ctx, p).Clone()
	pairs, err = findPairs(ctx, p)
	if err != nil {
		return nil, err
	}
	addGhosts(p, pairs)
	return p, nil
}

// keepContested drops the accesses that are in no pair.
func (all *pairs) keepContested(p *ir.Program) {
	for _, n := range p.Nodes {
		n.Accesses = nil
	}
	for _, a := range all.accesses {
		if a.rivals.Any() {
			a.node.Accesses = append(a.node.Accesses, a.Access)
		}
	}
	p.Index(p.Vars)
}

// closure marks, by ID, the nodes that some starts lead to, themselves included.
func closure(p *ir.Program, starts []*ir.Node, onward func(*ir.Node) []*ir.Node) []bool {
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

func next(n *ir.Node) []*ir.Node { return n.Next }

// inSection marks, by ID, the nodes that follow one of the wanted ones within an atomic section.
func inSection(p *ir.Program, wanted func(*ir.Node) bool) []bool {
	var starts []*ir.Node
	for _, n := range p.Nodes {
		if wanted(n) {
			starts = append(starts, n.Next...)
		}
	}
	return closure(p, starts, func(n *ir.Node) []*ir.Node {
		if n.Kind == ir.AtomicEnd {
			return nil
		}
		return n.Next
	})
}
