package races

import (
	"context"

	"github.com/bits-and-blooms/bitset"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// pairs says which accesses may race with which.
type pairs struct {
	*cast
	accesses []*access
}

// access is one of a node's.
type access struct {
	ir.Access
	node   *ir.Node
	number uint // in pairs.accesses
	rivals bitset.BitSet
}

// site is an access as the threads of one role make it, in one state of knowledge.
type site struct {
	*access
	point point
	bound ir.Extent // constants that cover its extent
	locks []holding
}

func findPairs(ctx context.Context, p *ir.Program) (*pairs, error) {
	all := &pairs{cast: castOf(p)}
	survey, err := newSurvey(ctx, all.cast)
	if err != nil {
		return nil, err
	}
	sites, tracked := all.sites(survey)
	order, err := findOrder(ctx, all.cast, tracked)
	if err != nil {
		return nil, err
	}
	for _, group := range sites {
		for _, a := range group {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if !a.Writes {
				continue
			}
			for _, b := range group {
				if !a.rivals.Test(b.number) && mayRace(a, b, order) {
					a.rivals.Set(b.number)
					b.rivals.Set(a.number)
				}
			}
		}
	}
	return all, nil
}

// sites lists the accesses, and returns their sites by variable, and a number for each of their points.
func (all *pairs) sites(s *survey) (map[*ir.Var][]site, map[point]uint) {
	byNode := map[*ir.Node][]*access{}
	for _, n := range all.Nodes {
		for _, a := range n.Accesses {
			made := &access{Access: a, node: n, number: uint(len(all.accesses))}
			all.accesses, byNode[n] = append(all.accesses, made), append(byNode[n], made)
		}
	}
	sites, tracked := map[*ir.Var][]site{}, map[point]uint{}
	for at := range all.points {
		if len(at.node.Accesses) == 0 || !all.crowded[at.node.ID] {
			continue
		}
		tracked[at] = uint(len(tracked))
		for _, k := range s.states[at] {
			for _, a := range byNode[at.node] {
				if !k.refutes(a.When) {
					known := a.Rewritten(k.simplify)
					sites[a.Var] = append(sites[a.Var], site{a, at, constantCover(known.Extent), s.protection(k, known.Extent)})
				}
			}
		}
	}
	return sites, tracked
}

func constantCover(e ir.Extent) ir.Extent {
	varies := func(t *term.Term) bool { return t != nil && !t.IsConst() }
	if varies(e.First) || varies(e.Count) {
		e.First, e.Count = nil, nil
	}
	if varies(e.Block) {
		e.Block = nil
	}
	if varies(e.Mask) {
		e.Mask = nil
	}
	return e
}

func mayRace(a, b site, o *order) bool {
	oneThread := a.point.role == b.point.role && a.point.role.single
	return a.Conflicts(b.Access) && !oneThread && !exclude(a.locks, b.locks) &&
		!o.precedes(a.point, b.point) && !o.precedes(b.point, a.point) && a.bound.Overlaps(b.bound) != term.False
}
