package capped

import (
	"slices"

	"bboom/counter/internal/counts"
)

// limits restates a state as bounds on the numbers of threads of each kind.
//
// A concrete state belongs to it if its threads can be seated in the groups, each in a set that holds its kind.
// Sets overlap, so this is a matching problem, and Hall's theorem solves it: a seating exists unless, for some
// choice of groups, more threads are confined to them than they have seats. Where counted threads must all be
// there, the same holds the other way round: enough threads must be welcome in each choice of groups to fill it.
func (c *cover) limits(s counts.State, seats seating) (limits []Limit) {
	counted := slices.DeleteFunc(slices.Clone(s.Groups), func(g counts.Group) bool { return g.Count == counts.Many })
	for _, chosen := range c.choices(counted) {
		c.Meter(1 + len(seats)/8)
		limits = append(limits, Limit{Kinds: seats.confinedTo(chosen), Threads: chosen.threads()})
		if c.Blocking && len(chosen) > 0 {
			limits = append(limits, Limit{Kinds: seats.welcomeIn(chosen), Threads: chosen.threads(), Lower: true})
		}
	}
	return limits
}

// choice is some of the counted groups of a state.
type choice []counts.Group

func (c choice) has(set counts.LocalID) bool {
	return slices.ContainsFunc(c, func(g counts.Group) bool { return g.Set == set })
}

func (c choice) lacks(set counts.LocalID) bool { return !c.has(set) }

func (c choice) threads() (total int) {
	for _, g := range c {
		total += int(g.Count)
	}
	return total
}

// choices lists those whose groups stand at one point, since no kind spans two. The empty one is among them.
func (c *cover) choices(groups []counts.Group) []choice {
	all := []choice{nil}
	for _, g := range groups {
		for _, smaller := range all {
			c.Meter(1)
			if len(smaller) == 0 || c.LocalValues(smaller[0].Set).Point == c.LocalValues(g.Set).Point {
				all = append(all, append(slices.Clone(smaller), g))
			}
		}
	}
	return all
}

// seating has, by KindID, the sets of a state that hold the kind.
type seating [][]counts.LocalID

func newSeating(s counts.State, members map[counts.LocalID][]KindID, kinds int) seating {
	seats := make(seating, kinds)
	for _, g := range s.Groups {
		for _, kind := range members[g.Set] {
			seats[kind] = append(seats[kind], g.Set)
		}
	}
	return seats
}

// confinedTo lists the kinds that have no seat outside the chosen groups.
// Those with no seat at all go with the empty choice alone, which forbids them.
func (seats seating) confinedTo(chosen choice) (kinds []KindID) {
	for kind, sets := range seats {
		if (len(sets) == 0) == (len(chosen) == 0) && !slices.ContainsFunc(sets, chosen.lacks) {
			kinds = append(kinds, KindID(kind))
		}
	}
	return kinds
}

// welcomeIn lists the kinds that have a seat in one of the chosen groups.
func (seats seating) welcomeIn(chosen choice) (kinds []KindID) {
	for kind, sets := range seats {
		if slices.ContainsFunc(sets, chosen.has) {
			kinds = append(kinds, KindID(kind))
		}
	}
	return kinds
}
