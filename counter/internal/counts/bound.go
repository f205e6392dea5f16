package counts

import (
	"slices"

	"bboom/bdd"
)

// bound rules out needs that no reachable state meets, such as two threads that hold one lock.
// Most of what a backward search would find is of that kind.
type bound struct {
	*Tables
	options *options
	// ideals covers the reachable states.
	ideals []*ideal
	// near has, for each junction, the ideals that share values with it.
	near map[*junction][]*ideal
	fit  map[[2]localID]bool
}

func newBound(t *Tables) *bound {
	c := t.newCover(Counting{Limit: 1})
	c.explore(func() bool { return false })
	return &bound{Tables: t, ideals: c.ideals(), near: map[*junction][]*ideal{}, fit: map[[2]localID]bool{}}
}

func (b *bound) admits(n *need) bool {
	near, known := b.near[n.at]
	if !known {
		near = slices.DeleteFunc(slices.Clone(b.ideals), func(i *ideal) bool {
			return b.space.And(b.shareds.values[i.shared], b.shareds.values[n.at.shared]) == bdd.False
		})
		b.near[n.at] = near
		b.meter(len(b.ideals) / 8)
	}
	b.meter(len(near) / 4)
	return slices.ContainsFunc(near, func(i *ideal) bool { return b.mayMeet(i.groups, n.demands) })
}

// mayMeet is false only if the groups have too few threads for the demands that no crowd meets.
func (b *bound) mayMeet(groups, demands []group) bool {
	scarce := slices.DeleteFunc(slices.Clone(demands), func(demand group) bool {
		return slices.ContainsFunc(groups, func(g group) bool { return g.count == many && b.fits(demand.local, g.local) })
	})
	shortfall := count(0)
	for _, demand := range scarce {
		shortfall += demand.count
		if !slices.ContainsFunc(groups, func(g group) bool { return b.fits(demand.local, g.local) }) {
			return false
		}
	}
	for _, g := range groups {
		if slices.ContainsFunc(scarce, func(demand group) bool { return b.fits(demand.local, g.local) }) {
			shortfall -= g.count
		}
	}
	return shortfall <= 0
}

// fits reports whether a set has a local state in common with one of an option's.
func (b *bound) fits(option, local localID) bool {
	key := [2]localID{option, local}
	fits, known := b.fit[key]
	if !known {
		set := b.locals.values[local]
		for id := range b.options.sets[option].EachSet() {
			other := b.locals.values[id]
			fits = fits || other.point == set.point && b.space.And(other.values, set.values) != bdd.False
		}
		b.fit[key] = fits
	}
	return fits
}
