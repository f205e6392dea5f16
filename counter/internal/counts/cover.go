package counts

import (
	"slices"

	"bboom/bdd"
)

// Covers tries to prove a program safe for any number of threads, by counting each set's threads only up to a limit.
//
// Here a state also stands for all those with fewer threads. So a passive thread that would block a step just drops out,
// and a state need not be explored if another has all of its threads.
func (t *Tables) Covers(limit int) bool {
	c := &cover{Tables: t, limit: count(limit), largest: map[sharedID][]*ideal{}, subsets: map[[2]localID]bool{}}
	initial := t.initial(many)
	initial.started = 0
	if !c.add(initial) {
		return false
	}
	for len(c.pending) > 0 {
		next := c.pending[len(c.pending)-1] // the newest tends to be the largest
		if c.pending = c.pending[:len(c.pending)-1]; !c.expand(next) {
			return false
		}
	}
	return true
}

type cover struct {
	*Tables
	limit count
	// largest has, for each set of shared values, states of which none covers another.
	largest map[sharedID][]*ideal
	pending []*ideal
	subsets map[[2]localID]bool
	spare   []count
}

type ideal struct {
	state
	covered bool
}

// expand adds the successors of a state, and reports false if a thread in one can fail.
func (c *cover) expand(from *ideal) bool {
	for _, g := range c.runnable(from.state) {
		found := c.movesOf(from.shared, g.local, extending)
		if found.fails {
			return false
		}
		for _, o := range found.outcomes {
			if from.covered {
				return true
			}
			if c.repeatable(from.state, g, o) {
				continue
			}
			groups, _, _ := c.bystanders(nil, from.groups, g.local, o.effect, extending)
			if !c.add(state{shared: o.shared, groups: withThreads(withThreads(groups, o.mover, 1), o.child, 1)}) {
				return false
			}
		}
	}
	return true
}

// repeatable reports whether one thread after another can make a move, and leave all else as it is.
func (c *cover) repeatable(s state, g group, o outcome) bool {
	return g.count == many && o.shared == s.shared && o.effect == noEffect && o.child == none && !c.atomic[o.mover]
}

func (c *cover) add(s state) bool {
	for i := range s.groups {
		if s.groups[i].count > c.limit {
			s.groups[i].count = many
		}
	}
	c.meter(1 + len(s.groups)/8)
	if slices.ContainsFunc(c.largest[s.shared], func(other *ideal) bool { return c.covers(other.state, s) }) {
		return true
	}
	s, safe := c.saturate(s)
	added := &ideal{state: s}
	c.largest[s.shared] = append(slices.DeleteFunc(c.largest[s.shared], func(other *ideal) bool {
		other.covered = c.covers(s, other.state)
		return other.covered
	}), added)
	c.pending = append(c.pending, added)
	return safe
}

// saturate makes every repeatable move as often as it likes, and drops the groups that this makes redundant.
func (c *cover) saturate(s state) (_ state, safe bool) {
	var crowded []localID
	isCrowded := map[localID]bool{}
	for _, g := range c.runnable(s) {
		if g.count == many {
			crowded, isCrowded[g.local] = append(crowded, g.local), true
		}
	}
	for i := 0; i < len(crowded); i++ {
		found := c.movesOf(s.shared, crowded[i], extending)
		if found.fails {
			return s, false
		}
		for _, o := range found.outcomes {
			if o.mover != gone && !isCrowded[o.mover] && c.repeatable(s, group{crowded[i], many}, o) {
				crowded, isCrowded[o.mover], s.groups = append(crowded, o.mover), true, withThreads(s.groups, o.mover, many)
			}
		}
	}
	c.meter(len(crowded) + len(crowded)*len(s.groups)/64)
	s.groups = slices.DeleteFunc(s.groups, func(g group) bool {
		return slices.ContainsFunc(crowded, func(other localID) bool { return other != g.local && c.subset(g.local, other) })
	})
	return s, true
}

// covers reports whether each thread of small can be matched with one of large. It is greedy, so it may miss a matching.
func (c *cover) covers(large, small state) bool {
	c.meter(1)
	if movers := c.runnable(large); len(movers) == 1 && c.atomic[movers[0].local] {
		// Without the thread that is in an atomic section, the others would be free to move.
		if movers = c.runnable(small); len(movers) != 1 || !c.atomic[movers[0].local] {
			return false
		}
	}
	c.spare = c.spare[:0]
	for _, g := range large.groups {
		c.spare = append(c.spare, g.count)
	}
	for _, g := range small.groups {
		at, same := slices.BinarySearchFunc(large.groups, g.local, func(g group, local localID) int { return int(g.local - local) })
		if same && c.take(at, g.count) {
			continue
		}
		for at = 0; at < len(large.groups) && (!c.subset(g.local, large.groups[at].local) || !c.take(at, g.count)); {
			at++
		}
		if at == len(large.groups) {
			return false
		}
	}
	return true
}

func (c *cover) take(at int, n count) bool {
	enough := c.spare[at] >= n
	if enough && c.spare[at] != many {
		c.spare[at] -= n
	}
	return enough
}

func (c *cover) subset(small, large localID) bool {
	a, b := c.locals.values[small], c.locals.values[large]
	if a.point != b.point {
		return false
	}
	holds, known := c.subsets[[2]localID{small, large}]
	if !known {
		holds = c.space.Diff(a.values, b.values) == bdd.False
		c.subsets[[2]localID{small, large}] = holds
	}
	return holds
}
