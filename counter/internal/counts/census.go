package counts

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
)

// Census is a proof by counting, restated as linear bounds on how many threads there are of each kind.
// Its BDDs are over slot 0 of the space.
type Census struct {
	*symbolic.Space
	// Kinds are disjoint. No thread is ever of another kind.
	Kinds []Kind
	// Regions together hold every reachable state.
	Regions []Region
}

// Kind is a set of local states at one point.
type Kind struct {
	Point  model.PointID
	Values bdd.Func
}

// Region is the states with some shared values, within all of some limits.
type Region struct {
	Shared bdd.Func
	// Locked is whether a thread is in an atomic section.
	Locked bool
	Limits []Limit
}

// Limit bounds the threads of some kinds, which index Census.Kinds, from above or from below.
type Limit struct {
	Kinds   []int
	Threads int
	Lower   bool
}

// Census is Covers, with the proof. It returns nil if there is none.
func (t *Tables) Census(counting Counting) *Census {
	c := t.newCover(counting)
	c.explore(func() bool { return c.failed })
	if c.failed {
		return nil
	}
	census, ideals := &Census{Space: t.space}, c.ideals()
	// members has the kinds that make up each set.
	members := map[localID][]int{}
	for _, i := range ideals {
		for _, g := range i.groups {
			if _, known := members[g.local]; !known {
				members[g.local] = nil
				census.refine(t.locals.values[g.local])
			}
		}
	}
	for local := range localID(len(t.locals.values)) {
		if _, used := members[local]; used {
			members[local] = census.within(t.locals.values[local])
		}
	}
	for _, i := range ideals {
		census.Regions = append(census.Regions, c.region(i.state, members, len(census.Kinds)))
	}
	return census
}

// refine splits kinds, and adds one, so that a set is a union of some.
func (c *Census) refine(set localSet) {
	rest := set.values
	for i, kind := range c.Kinds {
		if kind.Point != set.point {
			continue
		}
		inside := c.And(kind.Values, rest)
		rest = c.Diff(rest, inside)
		if inside != bdd.False && inside != kind.Values {
			c.Kinds[i].Values = inside
			c.Kinds = append(c.Kinds, Kind{kind.Point, c.Diff(kind.Values, inside)})
		}
	}
	if rest != bdd.False {
		c.Kinds = append(c.Kinds, Kind{set.point, rest})
	}
}

func (c *Census) within(set localSet) (kinds []int) {
	for i, kind := range c.Kinds {
		if kind.Point == set.point && c.Implies(kind.Values, set.values) {
			kinds = append(kinds, i)
		}
	}
	return kinds
}

// region restates a state. Sets may overlap, so Hall's theorem says when the threads can be dealt into its groups.
func (c *cover) region(s state, members map[localID][]int, kinds int) Region {
	r := Region{Shared: c.shareds.values[s.shared]}
	free, holders := make([]bool, kinds), make([][]localID, kinds)
	var counted []group
	for _, g := range s.groups {
		for _, kind := range members[g.local] {
			free[kind], holders[kind] = free[kind] || g.count == many, append(holders[kind], g.local)
		}
		r.Locked = r.Locked || c.atomic[g.local]
		if g.count != many {
			counted = append(counted, g)
		}
	}
	for _, chosen := range c.subsetsByPoint(counted) {
		c.meter(1 + kinds/8)
		isChosen := func(local localID) bool {
			return slices.ContainsFunc(chosen, func(g group) bool { return g.local == local })
		}
		upper, lower := Limit{}, Limit{Lower: true}
		for _, g := range chosen {
			upper.Threads, lower.Threads = upper.Threads+int(g.count), lower.Threads+int(g.count)
		}
		for kind, sets := range holders {
			touches := slices.ContainsFunc(sets, isChosen)
			if touches {
				lower.Kinds = append(lower.Kinds, kind)
			}
			if !free[kind] && touches == (len(chosen) > 0) && !slices.ContainsFunc(sets, func(local localID) bool { return !isChosen(local) }) {
				upper.Kinds = append(upper.Kinds, kind)
			}
		}
		r.Limits = append(r.Limits, upper)
		if c.Blocking && len(chosen) > 0 {
			r.Limits = append(r.Limits, lower)
		}
	}
	return r
}

// subsetsByPoint lists the sets of groups that stand at one point, the empty one included.
func (t *Tables) subsetsByPoint(groups []group) [][]group {
	subsets := [][]group{nil}
	for _, g := range groups {
		for _, subset := range subsets {
			t.meter(1)
			if len(subset) == 0 || t.locals.values[subset[0].local].point == t.locals.values[g.local].point {
				subsets = append(subsets, append(slices.Clone(subset), g))
			}
		}
	}
	return subsets
}
