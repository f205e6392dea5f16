package mdd

import (
	"encoding/binary"
	"slices"
)

// bundleID names the union of some rules, as it applies to the tails at one level.
// Applying them together shares their way down. It also keeps sets as regular as the rules are: when several threads
// can do the same to a value, no set is made in which only one of them has.
type bundleID int32

const noBundle bundleID = 0

type bundle struct {
	level Level
	rules []Rule
	// keeps is whether the only rule is Keep.
	keeps bool
	// rows and below are indexed by value, and filled on demand.
	rows  []row
	below []bundleID
}

// row is a range of Forest.hops, sorted by value. Its end is 0 until it is known.
type row struct{ begin, end uint32 }

// hop is all of a bundle's arcs from one value to another.
type hop struct {
	to   Value
	rest bundleID
}

// bundle interns some rules, which it may reorder.
func (f *Forest) bundle(level Level, rules []Rule) bundleID {
	slices.Sort(rules)
	rules = slices.Compact(rules)
	f.spend(effortOfPlanning + len(rules))
	f.key = binary.AppendUvarint(f.key[:0], uint64(level))
	for _, r := range rules {
		f.key = binary.AppendUvarint(f.key, uint64(r))
	}
	id := f.bundleIDs[string(f.key)]
	if id == noBundle {
		id = bundleID(len(f.bundles))
		f.bundleIDs[string(f.key)] = id
		f.bundles = append(f.bundles, &bundle{level: level, rules: slices.Clone(rules), keeps: slices.Equal(rules, []Rule{Keep})})
	}
	return id
}

// hopsOf returns what a bundle does to a value.
func (f *Forest) hopsOf(b *bundle, from Value) []hop {
	if int(from) >= len(b.rows) || b.rows[from].end == 0 {
		f.plan(b, from)
	}
	return f.hops[b.rows[from].begin:b.rows[from].end]
}

func (f *Forest) plan(b *bundle, from Value) {
	var arcs []Arc
	for _, r := range b.rules {
		if b.level < f.rules[r].top {
			arcs = append(arcs, Arc{from, r})
		} else {
			arcs = append(arcs, f.arcs(r, from)...)
		}
	}
	f.spend(effortOfPlanning + len(b.rules))
	slices.SortFunc(arcs, func(a, b Arc) int { return int(a.To - b.To) })
	begin := len(f.hops)
	var rests []Rule
	for i, arc := range arcs {
		rests = append(rests, arc.Rest)
		if i+1 == len(arcs) || arcs[i+1].To != arc.To {
			f.hops, rests = append(f.hops, hop{arc.To, f.bundle(b.level+1, rests)}), rests[:0]
		}
	}
	b.rows = extended(b.rows, from)
	b.rows[from] = row{uint32(begin), end(f.hops)}
}

// A context is the bundle of the events that can fire at a level without changing any value above it:
// those whose top is there, and what is left of the higher ones that those values let pass.

func (f *Forest) rootContext() bundleID { return f.bundle(0, slices.Clone(f.events[0])) }

// contextBelow returns the context of the tails that follow a value.
func (f *Forest) contextBelow(context *bundle, value Value) bundleID {
	if int(value) >= len(context.below) || context.below[value] == noBundle {
		f.planBelow(context, value)
	}
	return context.below[value]
}

func (f *Forest) planBelow(context *bundle, value Value) {
	rules := slices.Clone(f.events[context.level+1])
	for _, h := range f.hopsOf(context, value) {
		if h.to == value {
			rules = append(rules, f.bundles[h.rest].rules...)
		}
	}
	context.below = extended(context.below, value)
	context.below[value] = f.bundle(context.level+1, slices.DeleteFunc(rules, func(r Rule) bool { return r == Keep }))
}
