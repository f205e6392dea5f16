package mdd

import "slices"

// Rule is a relation between tuples. Above its top level it neither reads nor changes them.
type Rule int32

// Keep relates each tuple to itself.
const Keep Rule = 0

// Arc is one thing that a rule can do at its top level: it writes To there, and leaves the lower levels to Rest.
type Arc struct {
	To   Value
	Rest Rule
}

// Teacher says what a rule does to a value at its top level. It is asked once, when they first meet, and may make new rules.
type Teacher func(r Rule, from Value) []Arc

type rule struct {
	top     Level
	isEvent bool
	// arcs is indexed by value, and is nil for those not yet learnt.
	arcs [][]Arc
}

// NewRule returns a rule that the teacher will explain. Rules are numbered from 1.
func (f *Forest) NewRule(top Level) Rule {
	f.rules = append(f.rules, rule{top: top})
	return Rule(len(f.rules) - 1)
}

// AddEvent makes a rule one of those that Successors and Saturate apply. It must come before both.
func (f *Forest) AddEvent(r Rule) {
	if added := &f.rules[r]; r != Keep && !added.isEvent {
		added.isEvent, f.events[added.top] = true, append(f.events[added.top], r)
	}
}

func (f *Forest) arcs(r Rule, from Value) []Arc {
	if known := f.rules[r].arcs; int(from) < len(known) && known[from] != nil {
		return known[from]
	}
	arcs := append([]Arc{}, f.learn(r, from)...)
	f.rules[r].arcs = extended(f.rules[r].arcs, from)
	f.rules[r].arcs[from] = arcs
	return arcs
}

// arcsAt is arcs for any level that is not below the rule's top.
func (f *Forest) arcsAt(level Level, r Rule, from Value) []Arc {
	if level < f.rules[r].top {
		return []Arc{{from, r}}
	}
	return f.arcs(r, from)
}

// Image returns the tuples to which a rule leads from a set.
func (f *Forest) Image(r Rule, s Set) Set { return f.image(0, r, s) }

func (f *Forest) image(level Level, r Rule, s Set) Set {
	if r == Keep || s == Empty {
		return s
	}
	if known, ok := f.images.get(int32(r), s); ok {
		return known
	}
	d, edges := &f.drafts[level], f.edgesOf(s)
	f.spend(len(edges))
	for _, e := range edges {
		for _, arc := range f.arcsAt(level, r, e.value) {
			f.add(d, arc.To, f.image(level+1, arc.Rest, e.tails))
		}
	}
	return f.images.put(int32(r), s, f.finish(d))
}

// Successors returns the tuples to which one event leads from a set.
func (f *Forest) Successors(s Set) Set { return f.successorsFrom(0, s) }

func (f *Forest) successorsFrom(level Level, s Set) Set {
	if s == Empty || level == f.levels {
		return Empty
	}
	if known, ok := f.successors.get(0, s); ok {
		return known
	}
	d := &f.drafts[level]
	for _, e := range f.edgesOf(s) {
		f.add(d, e.value, f.successorsFrom(level+1, e.tails))
		f.spend(len(f.events[level]))
		for _, r := range f.events[level] {
			for _, arc := range f.arcs(r, e.value) {
				f.add(d, arc.To, f.image(level+1, arc.Rest, e.tails))
			}
		}
	}
	return f.successors.put(0, s, f.finish(d))
}

// Predecessor returns a tuple of the set from which a rule leads to the goal, or nil.
func (f *Forest) Predecessor(r Rule, s Set, goal []Value) []Value {
	found, tried := make([]Value, f.levels), map[uint64]bool{}
	var leads func(level Level, r Rule, s Set) bool
	leads = func(level Level, r Rule, s Set) bool {
		if level == f.levels {
			return true
		}
		edges := f.edgesOf(s)
		f.spend(len(edges))
		if level < f.rules[r].top {
			i := slices.IndexFunc(edges, func(e edge) bool { return e.value == goal[level] })
			found[level] = goal[level]
			return i >= 0 && leads(level+1, r, edges[i].tails)
		}
		if tried[pair(int32(r), s)] {
			return false
		}
		tried[pair(int32(r), s)] = true
		return slices.ContainsFunc(edges, func(e edge) bool {
			found[level] = e.value
			return slices.ContainsFunc(f.arcs(r, e.value), func(a Arc) bool { return a.To == goal[level] && leads(level+1, a.Rest, e.tails) })
		})
	}
	if !leads(0, r, s) {
		return nil
	}
	return found
}
