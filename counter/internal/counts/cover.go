package counts

import "slices"

// Covers tries to prove a program safe for any number of threads, by counting each set's threads only up to a limit.
//
// "Many" is any number, zero too, so passive threads of that count never block a step: they might not be there.
// A state need not be explored if another covers it.
func (t *Tables) Covers(limit int) bool {
	c := &cover{Tables: t, limit: count(limit), largest: map[sharedID][]*ideal{}}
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
			groups, blocked, _ := c.bystanders(nil, from.groups, g.local, o.effect, extending)
			if !blocked && !c.addSuccessors(state{shared: o.shared, groups: withThreads(groups, o.mover, 1)}, o.child) {
				return false
			}
		}
	}
	return true
}

// addSuccessors adds the state after a move, with its child and, as the bound may prevent it, without.
func (c *cover) addSuccessors(s state, child localID) bool {
	if child == none {
		return c.add(s)
	}
	withChild := s.clone()
	withChild.groups = withThreads(withChild.groups, child, 1)
	return c.add(withChild) && c.add(s)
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
	if slices.ContainsFunc(c.largest[s.shared], func(other *ideal) bool { return c.compare(other.state, s) }) {
		return true
	}
	s, safe := c.saturate(s)
	added := &ideal{state: s}
	c.largest[s.shared] = append(slices.DeleteFunc(c.largest[s.shared], func(other *ideal) bool {
		other.covered = c.compare(s, other.state)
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
		return slices.ContainsFunc(crowded, func(other localID) bool { return other != g.local && c.localSets.subset(int32(g.local), int32(other)) })
	})
	return s, true
}

func (c *cover) compare(large, small state) bool {
	c.meter(1)
	return c.covers(large, small, &c.spare)
}
