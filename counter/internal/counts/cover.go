package counts

import "slices"

// Counting says how finely Covers counts threads.
type Counting struct {
	// Limit is the count above which there are just many threads. That is any number, zero too.
	Limit int
	// Blocking lets a thread that is counted block a step by not meeting its condition. Otherwise the thread drops out,
	// as many do. That is coarser but much cheaper, since a state then covers all those with fewer threads.
	Blocking bool
}

// Covers tries to prove a program safe for any number of threads, by exploring all states that no other covers.
func (t *Tables) Covers(counting Counting) bool {
	c := t.newCover(counting)
	c.explore(func() bool { return c.failed })
	return !c.failed
}

func (t *Tables) newCover(counting Counting) *cover {
	return &cover{Tables: t, Counting: counting, largest: map[sharedID][]*ideal{}}
}

func (c *cover) explore(enough func() bool) {
	initial := c.initial(many)
	initial.started = 0
	for c.add(initial); len(c.pending) > 0 && !enough(); {
		next := c.pending[len(c.pending)-1] // the newest tends to be the largest
		c.pending = c.pending[:len(c.pending)-1]
		c.expand(next)
	}
}

// ideals lists the states that no other covers.
func (c *cover) ideals() (all []*ideal) {
	for shared := range sharedID(len(c.shareds.values)) {
		all = append(all, c.largest[shared]...)
	}
	return all
}

type cover struct {
	*Tables
	Counting
	// largest has, for each set of shared values, states of which none covers another.
	largest map[sharedID][]*ideal
	pending []*ideal
	spare   []count
	// failed is whether a thread in some state can fail.
	failed bool
}

type ideal struct {
	state
	covered bool
}

// expand adds the successors of a state, until one covers it.
func (c *cover) expand(from *ideal) {
	for _, g := range c.runnable(from.state) {
		found := c.movesOf(from.shared, g.local, extending)
		if _, fails, _ := c.failure(from.state, g.local, found, extending); fails || len(found.failures) > 0 && !c.Blocking {
			c.failed = true
		}
		if found.wider != none && !from.covered {
			c.add(from.replacing(nil, g.local, found.wider))
		}
		for _, o := range found.outcomes {
			if from.covered {
				return
			}
			if c.repeatable(from.state, g, o) {
				continue
			}
			groups, blocked, _ := c.bystanders(nil, from.groups, g.local, o.effect, extending)
			if !blocked || !c.Blocking {
				c.addSuccessors(state{shared: o.shared, groups: withThreads(groups, o.mover, 1)}, o.child)
			}
		}
	}
}

// addSuccessors adds the state after a move, with its child and, as the bound may prevent it, without.
func (c *cover) addSuccessors(s state, child localID) {
	if child != none {
		withChild := s.clone()
		withChild.groups = withThreads(withChild.groups, child, 1)
		c.add(withChild)
	}
	c.add(s)
}

// repeatable reports whether one thread after another can make a move, and leave all else as it is.
func (c *cover) repeatable(s state, g group, o outcome) bool {
	return g.count == many && o.shared == s.shared && o.effect == noEffect && o.child == none && !c.atomic[o.mover]
}

func (c *cover) add(s state) {
	for i := range s.groups {
		if s.groups[i].count > count(c.Limit) {
			s.groups[i].count = many
		}
	}
	c.meter(2 + len(c.largest[s.shared])/8)
	if slices.ContainsFunc(c.largest[s.shared], func(other *ideal) bool { return c.compare(other.state, s) }) {
		return
	}
	s = c.saturate(s)
	added := &ideal{state: s}
	c.largest[s.shared] = append(slices.DeleteFunc(c.largest[s.shared], func(other *ideal) bool {
		other.covered = c.compare(s, other.state)
		return other.covered
	}), added)
	c.pending = append(c.pending, added)
}

// saturate makes every repeatable move as often as it likes, and drops the groups that this makes redundant.
func (c *cover) saturate(s state) state {
	var crowded []localID
	isCrowded := map[localID]bool{}
	for _, g := range c.runnable(s) {
		if g.count == many {
			crowded, isCrowded[g.local] = append(crowded, g.local), true
		}
	}
	crowd := func(local localID) {
		if local >= firstLocal && !isCrowded[local] {
			crowded, isCrowded[local], s.groups = append(crowded, local), true, withThreads(s.groups, local, many)
		}
	}
	for i := 0; i < len(crowded); i++ {
		found := c.movesOf(s.shared, crowded[i], extending)
		crowd(found.wider)
		for _, o := range found.outcomes {
			if c.repeatable(s, group{crowded[i], many}, o) {
				crowd(o.mover)
			}
		}
	}
	c.meter(len(crowded) + len(crowded)*len(s.groups)/64)
	s.groups = slices.DeleteFunc(s.groups, func(g group) bool {
		return slices.ContainsFunc(crowded, func(other localID) bool { return other != g.local && c.localSets.subset(int32(g.local), int32(other)) })
	})
	return s
}

func (c *cover) compare(large, small state) bool {
	return c.covers(large, small, c.Blocking, &c.spare)
}
