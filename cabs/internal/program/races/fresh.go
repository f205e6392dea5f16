package races

import (
	"context"
	"maps"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// A block is fresh until its address is stored anywhere but in a scalar local or such a block, or both a child and its parent have
// a use for it. Till then only one thread can reach it, short of guessing the address. So filling in a node before it is linked
// into a list is no race, nor is a child's work on an argument that it gives back as its result.

// pointer is what is known of a local that may be null, or made from the address of a fresh block.
type pointer struct {
	sites *bitset.BitSet // the IDs of the nodes that may have allocated such a block; never changed in place
	fresh bool           // it certainly is null or points into a fresh block
}

// pointers is a thread's state. Nothing is known of a local that it lacks, but that it has no part in a fresh block.
type pointers map[*term.Term]pointer

// freshness has the state before each node, by ID, or nothing if the program allocates no shared block.
type freshness []pointers

func findFresh(ctx context.Context, p *ir.Program, live *ir.Liveness) (freshness, error) {
	if !slices.ContainsFunc(p.Nodes, func(n *ir.Node) bool { return n.Allocates != nil }) {
		return nil, nil
	}
	f := make(freshness, len(p.Nodes))
	f[p.Entry.ID] = pointers{}
	for work := []*ir.Node{p.Entry}; len(work) > 0; work = work[1:] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		n := work[0]
		after := f[n.ID].after(p, n, live)
		for _, to := range n.Successors() {
			if f.join(to, after, live) {
				work = append(work, to)
			}
		}
	}
	return f, nil
}

func (f freshness) join(at *ir.Node, arriving pointers, live *ir.Liveness) (changed bool) {
	old, joined := f[at.ID], pointers{}
	for _, state := range []pointers{old, arriving} {
		for v := range state {
			both := pointer{union(old[v].sites, arriving[v].sites), arriving[v].fresh && (old == nil || old[v].fresh)}
			if live.Before(at, v) && (both.fresh || both.carries()) {
				joined[v] = both
			}
		}
	}
	f[at.ID] = joined
	return old == nil || !maps.EqualFunc(old, joined, func(a, b pointer) bool { return a.fresh == b.fresh && a.sites.Count() == b.sites.Count() })
}

func union(a, b *bitset.BitSet) *bitset.BitSet {
	switch {
	case a == nil && b == nil:
		return &bitset.BitSet{}
	case a == nil || a == b:
		return b
	case b == nil:
		return a
	}
	return a.Union(b)
}

func (p pointer) carries() bool { return p.sites != nil && p.sites.Any() }

func (ps pointers) after(p *ir.Program, n *ir.Node, live *ir.Liveness) pointers {
	after, published := maps.Clone(ps), &bitset.BitSet{}
	for _, a := range n.Assigns {
		switch {
		case a.Var == n.Allocates:
			after[a.Var] = pointer{new(bitset.BitSet).Set(uint(n.ID)), true}
		case p.Var(a.Var).Class == ir.Local && !a.Var.Sort().Array:
			after[a.Var] = pointer{ps.sitesIn(a.Value), ps.isFresh(a.Value)}
		case !ps.keepsWithin(a.Var, a.Value):
			published = union(published, ps.sitesIn(a.Value))
		}
	}
	if n.Child != nil {
		published = union(published, ps.sitesUsedFrom(n.Child, live).Intersection(ps.sitesUsedFrom(n.Next[0], live)))
	}
	for v, known := range after {
		if known.sites.IntersectionCardinality(published) > 0 {
			after[v] = pointer{known.sites, false}
		}
	}
	return after
}

// sitesUsedFrom returns those whose addresses may matter to a thread that goes on at a node.
func (ps pointers) sitesUsedFrom(n *ir.Node, live *ir.Liveness) *bitset.BitSet {
	sites := &bitset.BitSet{}
	for v, known := range ps {
		if live.Before(n, v) {
			sites = union(sites, known.sites)
		}
	}
	return sites
}

// keepsWithin reports whether an assignment stores addresses only in fresh blocks of their own site, as that of an empty circular list does.
func (ps pointers) keepsWithin(variable, value *term.Term) bool {
	switch value.Op() {
	case term.OpIte:
		return value.Size() <= maxTermSize && ps.keepsWithin(variable, value.Arg(1)) && ps.keepsWithin(variable, value.Arg(2))
	case term.OpStore:
		home := ps.sitesIn(value.Arg(1))
		return ps.isFresh(value.Arg(1)) && home.Count() == 1 && home.IsSuperSet(ps.sitesIn(value.Arg(2))) && ps.keepsWithin(variable, value.Arg(0))
	}
	return value == variable
}

// sitesIn returns those whose addresses may be part of a value. A test or the index of a store passes no address on, but a block may hold its own.
func (ps pointers) sitesIn(value *term.Term) *bitset.BitSet {
	sites := &bitset.BitSet{}
	for work, seen := []*term.Term{value}, map[*term.Term]bool{}; len(work) > 0; work = work[1:] {
		switch t := work[0]; {
		case seen[t] || t.Sort() == term.Bool:
		case t.Op() == term.OpStore:
			seen[t], work = true, append(work, t.Arg(0), t.Arg(2))
		default:
			seen[t], work, sites = true, append(work, t.Args()...), union(sites, ps[t].sites)
		}
	}
	return sites
}

// isFresh reports whether an address or an index is null or within a fresh block.
func (ps pointers) isFresh(t *term.Term) bool {
	moved := func(base, offset *term.Term) bool {
		return ps.isFresh(base) && ps.sitesIn(base).Any() && ps.sitesIn(offset).None()
	}
	switch t.Op() {
	case term.OpConst:
		return t.Uint() == 0
	case term.OpIte:
		return t.Size() <= maxTermSize && ps.isFresh(t.Arg(1)) && ps.isFresh(t.Arg(2))
	case term.OpAdd:
		return moved(t.Arg(0), t.Arg(1)) || moved(t.Arg(1), t.Arg(0))
	case term.OpBitAnd: // rounded down to the start of its block
		return t.Arg(1).IsConst() && t.Arg(1).Int() < 0 && ps.isFresh(t.Arg(0))
	}
	return ps[t].fresh
}

// reaches reports whether an access is to a fresh block.
func (f freshness) reaches(n *ir.Node, a ir.Access) bool {
	return f != nil && a.Block != nil && f[n.ID].isFresh(a.Block)
}

// keepsTo reports whether an assignment changes an array over blocks only in fresh ones.
func (f freshness) keepsTo(n *ir.Node, v *ir.Var, value *term.Term) bool {
	switch {
	case f == nil || v.Blocks == nil:
		return false
	case n.Allocates != nil, value == v.Term:
		return true
	case value.Op() == term.OpIte:
		return value.Size() <= maxTermSize && f.keepsTo(n, v, value.Arg(1)) && f.keepsTo(n, v, value.Arg(2))
	}
	return value.Op() == term.OpStore && f[n.ID].isFresh(value.Arg(1)) && f.keepsTo(n, v, value.Arg(0))
}
