// Package specialise removes the arrays and counters that predicates are bad at.
//
// It unrolls the short constant loops that start threads or index arrays, gives
// a thread its own code where that fixes an index or a pointer, and turns arrays
// that are then read only at constant indices into scalars. Each node of the
// result stands for one node of the source, so a schedule carries over as it is.
package specialise

import (
	"context"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// maxRounds allows for indices that come out of arrays: join(t[i]) needs two rounds.
const maxRounds = 3

// Program returns a program in which the same numbers of threads can fail.
// It returns p itself if there is nothing to gain, or if the context ends.
func Program(ctx context.Context, p *ir.Program) *ir.Program {
	q := draft{p.Clone()}
	gained := false
	for range maxRounds {
		q.slice(ctx)
		q.localise()
		unrolled := q.unroll(ctx)
		q.slice(ctx)
		if ctx.Err() != nil {
			return p
		}
		if split := q.splitArrays(); !split && !unrolled {
			break
		}
		gained = true
	}
	if !gained {
		return p
	}
	return q.Program
}

// draft is a program that may be changed.
type draft struct{ *ir.Program }

// slice drops dead assignments, and ends a thread once nothing that it does can
// matter. Joins that no assertion follows go, and the threads' numbers with them.
func (d draft) slice(ctx context.Context) {
	for size := -1; size != len(d.Nodes); {
		size = len(d.Nodes)
		live, err := d.LivenessWithin(ctx, term.Vars(d.Predicates...)...)
		if err != nil {
			return
		}
		for _, n := range d.Nodes {
			n.Assigns = live.Assigns(n)
		}
		before := d.Predecessors()
		useful := d.Closure(d.Where(d.observable), func(n *ir.Node) []*ir.Node { return before[n.ID] })
		atomic := d.Closure(d.Where(isBegin), func(n *ir.Node) []*ir.Node {
			if n.Kind == ir.AtomicEnd {
				return nil
			}
			return n.Next
		})
		for _, n := range d.Nodes {
			// Within a section, getting stuck undoes what came before.
			if !useful[n.ID] && (!atomic[n.ID] || isBegin(n)) {
				*n = ir.Node{Kind: ir.End, Place: n.Place}
			}
		}
		d.Index(d.Vars)
	}
}

func isBegin(n *ir.Node) bool { return n.Kind == ir.AtomicBegin }

func (d draft) observable(n *ir.Node) bool {
	return n.Kind == ir.Assert || n.Kind == ir.Spawn || len(n.Accesses) > 0 ||
		slices.ContainsFunc(n.Assigns, func(a ir.Assign) bool { return d.Var(a.Var).Class == ir.Shared })
}

// localise makes local the shared variables that only main uses.
func (d draft) localise() {
	if d.Replicated {
		return
	}
	var children []*ir.Node
	for _, n := range d.Nodes {
		if n.Child != nil {
			children = append(children, n.Child)
		}
	}
	inChild := d.Closure(children, (*ir.Node).Successors)
	terms := slices.Clone(d.Predicates)
	for _, n := range d.Where(func(n *ir.Node) bool { return inChild[n.ID] }) {
		terms = append(terms, n.Terms()...)
		for _, a := range n.Assigns {
			terms = append(terms, a.Var)
		}
	}
	used := setOf(term.Vars(terms...))
	for _, v := range d.Vars {
		if v.Class == ir.Shared && !used[v.Term] {
			v.Class = ir.Local
		}
	}
}

func setOf(terms []*term.Term) map[*term.Term]bool {
	set := make(map[*term.Term]bool, len(terms))
	for _, t := range terms {
		set[t] = true
	}
	return set
}
