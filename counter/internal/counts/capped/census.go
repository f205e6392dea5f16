package capped

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/counts"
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

// KindID indexes Census.Kinds.
type KindID int

// Region is the states with some shared values, within all of some limits.
type Region struct {
	Shared bdd.Func
	// Locked is whether a thread is in an atomic section.
	Locked bool
	Limits []Limit
}

// Limit bounds the threads of some kinds from above or from below.
type Limit struct {
	Kinds   []KindID
	Threads int
	Lower   bool
}

// TakeCensus is Proves, with the proof. It returns nil if there is none.
func TakeCensus(t *counts.Tables, counting Counting) *Census {
	c := explore(t, counting, untilFailure)
	if c.failed {
		return nil
	}
	census, ideals := &Census{Space: t.Space}, c.ideals()
	members := map[counts.LocalID][]KindID{}
	for _, s := range ideals {
		for _, g := range s.Groups {
			if _, known := members[g.Set]; !known {
				members[g.Set] = nil
				census.refine(t.LocalValues(g.Set))
			}
		}
	}
	for local := range t.LocalIDs() {
		if _, used := members[local]; used {
			members[local] = census.kindsIn(t.LocalValues(local))
		}
	}
	for _, s := range ideals {
		census.Regions = append(census.Regions, Region{
			Shared: t.SharedValues(s.Shared),
			Locked: slices.ContainsFunc(s.Groups, func(g counts.Group) bool { return t.IsAtomic(g.Set) }),
			Limits: c.limits(s, newSeating(s, members, len(census.Kinds))),
		})
	}
	return census
}

// refine splits kinds, and adds one, so that a set is a union of some.
func (c *Census) refine(set counts.LocalSet) {
	rest := set.Values
	for i, kind := range c.Kinds {
		if kind.Point != set.Point {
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
		c.Kinds = append(c.Kinds, Kind{set.Point, rest})
	}
}

func (c *Census) kindsIn(set counts.LocalSet) (kinds []KindID) {
	for i, kind := range c.Kinds {
		if kind.Point == set.Point && c.Implies(kind.Values, set.Values) {
			kinds = append(kinds, KindID(i))
		}
	}
	return kinds
}
