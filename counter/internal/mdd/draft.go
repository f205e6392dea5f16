package mdd

import "slices"

// draft is a node whose edges come in any order, and grow. Recursion only goes down, so an operation needs one for each level.
type draft struct {
	// tails is indexed by value, and values lists those for which it is not Empty.
	tails  []Set
	values []Value
}

// add puts some tuples into a draft, and reports whether any was new.
func (f *Forest) add(d *draft, value Value, tails Set) bool {
	if tails == Empty {
		return false
	}
	d.tails = extended(d.tails, value)
	before := d.tails[value]
	if before == Empty {
		d.values = append(d.values, value)
	}
	d.tails[value] = f.Union(before, tails)
	return d.tails[value] != before
}

// copyOf returns the set that a draft has so far.
func (f *Forest) copyOf(d *draft) Set {
	slices.Sort(d.values)
	base := len(f.stack)
	for _, value := range d.values {
		f.stack = append(f.stack, edge{value, d.tails[value]})
	}
	return f.pop(base)
}

// finish returns a draft's set, and empties the draft.
func (f *Forest) finish(d *draft) Set {
	s := f.copyOf(d)
	for _, value := range d.values {
		d.tails[value] = Empty
	}
	d.values = d.values[:0]
	return s
}

// extended returns a table that has an entry at the index.
func extended[Entry Set | bundleID | row | bool | []Arc, Index Value | Set](table []Entry, index Index) []Entry {
	if int(index) < len(table) {
		return table
	}
	return append(table, make([]Entry, int(index)+1-len(table))...)
}
