package races

import (
	"context"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"bboom/cabs/internal/logic/glance"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/kin"
)

// pairs says which accesses of a program may race with which.
type pairs struct {
	*cast.Cast
	accesses []*access // by Number
	// earlier has the pairs of the program that this one was specialised from, or is nil.
	earlier *pairs
	oracle  *glance.Oracle
}

// access is one of a node's.
type access struct {
	ir.Access
	node     *ir.Node
	original uint // its Number in the earlier program
	rivals   bitset.BitSet
}

// site is an access as the threads of one role make it, in one state of knowledge.
type site struct {
	*access
	point cast.Point
	known *knowledge
	made  ir.Access // in the oldest variables that are known
	locks []holding // those that exclude
}

// findPairs drops from p the accesses that are in no pair.
func findPairs(ctx context.Context, p *ir.Program, earlier *pairs) (*pairs, error) {
	all := &pairs{Cast: cast.Of(p), earlier: earlier, oracle: glance.New(ctx)}
	if earlier != nil {
		all.oracle = earlier.oracle
	}
	all.number()
	survey, err := newSurvey(ctx, all.Cast)
	if err != nil {
		return nil, err
	}
	groups, tracked := all.sites(survey)
	order, err := findOrder(ctx, all.Cast, tracked)
	if err != nil {
		return nil, err
	}
	var team *team
	if earlier == nil { // specialising does not keep events true
		team = survey.findTeam()
	}
	plainlyApart := func(a, b site) bool { return !all.mayRace(a, b, order) }
	if err := all.match(ctx, groups, plainlyApart); err != nil || !p.HasAccesses() {
		return all, err
	}
	// This is asked only now, so that it need not follow what the other accesses depend on.
	relatives, err := kin.New(ctx, all.Cast, all.oracle)
	if err != nil {
		return nil, err
	}
	phased := team != nil && team.fits(relatives)
	provedApart := sparing(func(a, b site) bool {
		return survey.separates(a, b, all.oracle) || relatives.Apart(a.forKin(), b.forKin())
	})
	return all, all.match(ctx, groups, func(a, b site) bool {
		return plainlyApart(a, b) || phased && team.separates(a.point, b.point) || provedApart(a, b)
	})
}

// sparing stops asking about an access and a role once it has failed to part them a few times. The access needs
// ghosts by then, and a question for each character that the role writes would use up the oracle's budget.
func sparing(apart func(a, b site) bool) func(a, b site) bool {
	const patience = 4
	type rivalry struct {
		access *access
		role   *cast.Role
	}
	failures := map[rivalry]int{}
	return func(a, b site) bool {
		one, other := rivalry{a.access, b.point.Role}, rivalry{b.access, a.point.Role}
		if max(failures[one], failures[other]) >= patience {
			return false
		}
		if apart(a, b) {
			return true
		}
		failures[one], failures[other] = failures[one]+1, failures[other]+1
		return false
	}
}

func (all *pairs) number() {
	for _, n := range all.Nodes {
		n.Accesses = slices.Clone(n.Accesses)
		if all.earlier != nil {
			n.Allocates = nil
		}
		for i := range n.Accesses {
			original := n.Accesses[i].Number
			n.Accesses[i].Number = uint(len(all.accesses))
			all.accesses = append(all.accesses, &access{Access: n.Accesses[i], node: n, original: original})
		}
	}
}

// sites returns those of each variable, and a number for each of their points.
func (all *pairs) sites(s *survey) (groups [][]site, tracked map[cast.Point]uint) {
	tracked, groupOf := map[cast.Point]uint{}, map[*ir.Var]int{}
	for at := range all.Points {
		if len(at.Node.Accesses) == 0 || !all.Crowded[at.Node.ID] {
			continue
		}
		tracked[at] = uint(len(tracked))
		for _, k := range s.states[at] {
			locks := slices.DeleteFunc(slices.Clone(k.held), func(h holding) bool { return !h.excludes() })
			if slices.ContainsFunc(locks, func(h holding) bool { return h.again }) {
				continue
			}
			for _, a := range at.Node.Accesses {
				if k.refutes(a.When) || s.fresh.reaches(at.Node, a) {
					continue
				}
				if _, known := groupOf[a.Var]; !known {
					groupOf[a.Var], groups = len(groups), append(groups, nil)
				}
				groups[groupOf[a.Var]] = append(groups[groupOf[a.Var]], site{all.accesses[a.Number], at, k, a.Rewritten(k.simplify), locks})
			}
		}
	}
	return groups, tracked
}

// match makes rivals of the accesses whose sites are not known to be apart, and drops those that have none.
func (all *pairs) match(ctx context.Context, groups [][]site, apart func(a, b site) bool) error {
	for _, a := range all.accesses {
		a.rivals.ClearAll()
	}
	for _, group := range groups {
		for i, a := range group {
			if err := ctx.Err(); err != nil {
				return err
			}
			for _, b := range group[:i+1] {
				if a.Conflicts(b.Access) && !a.rivals.Test(b.Number) && !apart(a, b) {
					a.rivals.Set(b.Number)
					b.rivals.Set(a.Number)
				}
			}
		}
	}
	for _, n := range all.Nodes {
		n.Accesses = slices.DeleteFunc(n.Accesses, func(a ir.Access) bool { return all.accesses[a.Number].rivals.None() })
	}
	return nil
}

func (s site) forKin() kin.Site {
	return kin.Site{Point: s.point, Index: slices.IndexFunc(s.node.Accesses, func(a ir.Access) bool { return a.Number == s.Number })}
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

func (all *pairs) mayRace(a, b site, o *order) bool {
	settled := all.earlier != nil && !all.earlier.accesses[a.original].rivals.Test(b.original)
	oneThread := a.point.Role == b.point.Role && a.point.Role.Single
	return !settled && !oneThread && !shareLock(a, b) &&
		!o.precedes(a.point, b.point) && !o.precedes(b.point, a.point) && constantCover(a.made.Extent).Overlaps(constantCover(b.made.Extent)) != term.False
}
