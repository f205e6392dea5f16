package capped

import (
	"cmp"
	"slices"

	"bboom/counter/internal/counts"
)

// Counting says how finely threads are counted.
type Counting struct {
	// Limit is the count above which there are just many threads. That is any number, zero too.
	Limit int
	// Blocking lets a thread that is counted block a step by not meeting its condition. Otherwise the thread drops out,
	// as many do. That is coarser but much cheaper, since a state then covers all those with fewer threads.
	Blocking bool
}

// Proves reports whether no thread can fail in any state, which shows a program safe for any number of threads.
func Proves(t *counts.Tables, counting Counting) bool {
	return !explore(t, counting, untilFailure).failed
}

// Cover returns states that together cover every reachable one, for any number of threads.
func Cover(t *counts.Tables, counting Counting) []counts.State {
	return explore(t, counting, toTheEnd).ideals()
}

// extent says how far a search goes.
type extent bool

const (
	untilFailure extent = false
	toTheEnd     extent = true
)

func explore(t *counts.Tables, counting Counting, far extent) *cover {
	c := &cover{Tables: t, Counting: counting, largest: index{Tables: t, shelves: map[shelfKey]*shelf{}}}
	initial := c.Initial(counts.Many)
	initial.Started = 0
	c.add(initial)
	for len(c.pending) > 0 && (far == toTheEnd || !c.failed) {
		next := c.pending[len(c.pending)-1] // the newest tends to be the largest
		c.pending = c.pending[:len(c.pending)-1]
		c.expand(next)
	}
	return c
}

// ideals lists the states that no other covers.
func (c *cover) ideals() (all []counts.State) {
	for shared := range c.SharedIDs() {
		for _, i := range c.largest.all(shared) {
			all = append(all, i.state)
		}
	}
	return all
}

type cover struct {
	*counts.Tables
	Counting
	// largest has, for each set of shared values, states of which none covers another.
	largest index
	pending []*ideal
	spare   []counts.Count
	// failed is whether a thread in some state can fail.
	failed bool
}

// ideal is a state that stands for all those that it covers.
type ideal struct {
	state   counts.State
	covered bool
}

// expand adds the successors of a state, until one covers it.
func (c *cover) expand(from *ideal) {
	for _, g := range c.Runnable(from.state) {
		if from.covered {
			return
		}
		found := c.MovesOf(from.state.Shared, g.Set, counts.Extending)
		if _, fails, _ := c.Failure(from.state, g.Set, found, counts.Extending); fails || len(found.Failures) > 0 && !c.Blocking {
			c.failed = true
		}
		if found.Wider != counts.None {
			c.add(from.state.Replacing(nil, g.Set, found.Wider))
		}
		for _, o := range found.Outcomes {
			if from.covered {
				return
			}
			if c.repeatable(from.state, g, o) {
				continue
			}
			groups, blocked, _ := c.Bystanders(nil, from.state.Groups, g.Set, o.Effect, counts.Extending)
			if !blocked || !c.Blocking {
				c.addSuccessors(counts.State{Shared: o.Shared, Groups: counts.WithThreads(groups, o.Mover, 1)}, o.Child)
			}
		}
	}
}

// addSuccessors adds the state after a move, with its child and, as the bound may prevent it, without.
func (c *cover) addSuccessors(s counts.State, child counts.LocalID) {
	if child != counts.None {
		withChild := s.Clone()
		withChild.Groups = counts.WithThreads(withChild.Groups, child, 1)
		c.add(withChild)
	}
	c.add(s)
}

// repeatable reports whether one thread after another can make a move, and leave all else as it is.
func (c *cover) repeatable(s counts.State, g counts.Group, o counts.Outcome) bool {
	return g.Count == counts.Many && o.Shared == s.Shared && o.Effect == counts.NoEffect && o.Child == counts.None && !c.IsAtomic(o.Mover)
}

func (c *cover) add(s counts.State) {
	for i := range s.Groups {
		if s.Groups[i].Count > counts.Count(c.Limit) {
			s.Groups[i].Count = counts.Many
		}
	}
	larger := c.largest.larger(s)
	c.Meter(1 + len(larger)/8)
	if slices.ContainsFunc(larger, func(other *ideal) bool { return c.compare(other.state, s) }) {
		return
	}
	added := &ideal{state: c.saturate(s)}
	c.largest.insert(added, func(smaller *ideal) {
		if c.compare(added.state, smaller.state) {
			*smaller = ideal{covered: true}
		}
	})
	c.pending = append(c.pending, added)
}

// saturate makes every repeatable move as often as it likes, and drops the groups that this makes redundant.
func (c *cover) saturate(s counts.State) counts.State {
	var crowded []counts.LocalID
	isCrowded := map[counts.LocalID]bool{}
	for _, g := range c.Runnable(s) {
		if g.Count == counts.Many {
			crowded, isCrowded[g.Set] = append(crowded, g.Set), true
		}
	}
	crowd := func(local counts.LocalID) {
		if local.IsSet() && !isCrowded[local] {
			crowded, isCrowded[local] = append(crowded, local), true
		}
	}
	for i := 0; i < len(crowded); i++ {
		found := c.MovesOf(s.Shared, crowded[i], counts.Extending)
		crowd(found.Wider)
		for _, o := range found.Outcomes {
			if c.repeatable(s, counts.Group{Set: crowded[i], Count: counts.Many}, o) {
				crowd(o.Mover)
			}
		}
	}
	c.Meter(len(crowded) + len(s.Groups)/8)
	s.Groups = slices.DeleteFunc(s.Groups, func(g counts.Group) bool { return isCrowded[g.Set] })
	for _, local := range crowded {
		s.Groups = append(s.Groups, counts.Group{Set: local, Count: counts.Many})
	}
	slices.SortFunc(s.Groups, func(a, b counts.Group) int { return cmp.Compare(a.Set, b.Set) })
	s.Groups = c.withoutAbsorbed(s.Groups, crowded)
	return s
}

// withoutAbsorbed drops the groups whose sets lie within another that is crowded.
func (c *cover) withoutAbsorbed(groups []counts.Group, crowded []counts.LocalID) []counts.Group {
	if !c.Overlaps() {
		return groups
	}
	byPoint := func(a, b counts.LocalID) int { return cmp.Compare(c.LocalValues(a).Point, c.LocalValues(b).Point) }
	slices.SortFunc(crowded, byPoint)
	return slices.DeleteFunc(groups, func(g counts.Group) bool {
		for at, _ := slices.BinarySearchFunc(crowded, g.Set, byPoint); at < len(crowded) && byPoint(crowded[at], g.Set) == 0; at++ {
			if crowded[at] != g.Set && c.Within(g.Set, crowded[at]) {
				return true
			}
		}
		return false
	})
}

func (c *cover) compare(large, small counts.State) bool {
	return c.Covers(large, small, c.Blocking, &c.spare)
}
