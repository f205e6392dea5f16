package backward

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/counts"
	"bboom/counter/internal/counts/capped"
)

// bound rules out needs that no reachable state meets, such as two threads that hold one lock.
// Most of what a backward search would find is of that kind.
type bound struct {
	*counts.Tables
	options *options
	// ideals covers the reachable states.
	ideals []counts.State
	// near has, for each junction, the ideals that share values with it.
	near map[*junction][]counts.State
	fit  map[pairing]bool
}

type pairing struct {
	option optionID
	local  counts.LocalID
}

func newBound(t *counts.Tables) *bound {
	return &bound{Tables: t, ideals: capped.Cover(t, capped.Counting{Limit: 1}), near: map[*junction][]counts.State{}, fit: map[pairing]bool{}}
}

func (b *bound) admits(n *need) bool {
	near, known := b.near[n.at]
	if !known {
		near = slices.DeleteFunc(slices.Clone(b.ideals), func(i counts.State) bool {
			return b.Space.And(b.SharedValues(i.Shared), b.SharedValues(n.at.shared)) == bdd.False
		})
		b.near[n.at] = near
		b.Meter(len(b.ideals) / 8)
	}
	b.Meter(len(near) / 4)
	return slices.ContainsFunc(near, func(i counts.State) bool { return b.mayMeet(i.Groups, n.demands) })
}

// mayMeet is false only if the groups have too few threads for the demands that no crowd meets.
func (b *bound) mayMeet(groups []counts.Group, demands []demand) bool {
	scarce := slices.DeleteFunc(slices.Clone(demands), func(d demand) bool {
		return slices.ContainsFunc(groups, func(g counts.Group) bool { return g.Count == counts.Many && b.fits(d.Set, g.Set) })
	})
	shortfall := counts.Count(0)
	for _, d := range scarce {
		shortfall += d.Count
		if !slices.ContainsFunc(groups, func(g counts.Group) bool { return b.fits(d.Set, g.Set) }) {
			return false
		}
	}
	for _, g := range groups {
		if slices.ContainsFunc(scarce, func(d demand) bool { return b.fits(d.Set, g.Set) }) {
			shortfall -= g.Count
		}
	}
	return shortfall <= 0
}

// fits reports whether a set has a local state in common with one of an option's.
func (b *bound) fits(option optionID, local counts.LocalID) bool {
	key := pairing{option, local}
	fits, known := b.fit[key]
	if !known {
		set := b.LocalValues(local)
		for id := range b.options.members[option].EachSet() {
			other := b.LocalValues(counts.LocalID(id))
			fits = fits || other.Point == set.Point && b.Space.And(other.Values, set.Values) != bdd.False
		}
		b.fit[key] = fits
	}
	return fits
}
