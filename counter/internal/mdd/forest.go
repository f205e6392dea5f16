package mdd

import "slices"

// Level is a position in a tuple, counted from the root.
type Level int32

// Value is what a tuple has at one level. The values of each level should be dense from 0.
type Value int32

// Set is a set of tuples, or of their tails from some level on. Equal sets are equal values.
type Set int32

// Empty is the same at every level. Below the last there is one other set, that of the empty tuple.
const (
	Empty Set = iota
	unit
)

// edge is the tuples that begin with a value. A node's edges are sorted by value, and none leads to Empty.
type edge struct {
	value Value
	tails Set
}

// Forest owns some sets and rules. It is for one goroutine at a time.
type Forest struct {
	levels Level
	// The edges of set s are edges[starts[s]:starts[s+1]].
	starts []uint32
	edges  []edge
	// unique is a hash table of the sets, with linear probing.
	unique []slot
	// stack has the edges of the nodes that are being merged.
	stack  []edge
	drafts []draft

	rules []rule
	// events is indexed by top level.
	events [][]Rule
	learn  Teacher

	unions, differences, images, successors memo

	meter             func(work int)
	effort, nextMeter int
}

type slot struct {
	hash uint32
	set  Set
}

// NewForest returns a forest for tuples of the given length.
// meter is told of the work done, in units of about half a microsecond that are the same in every run.
func NewForest(levels Level, learn Teacher, meter func(work int)) *Forest {
	return &Forest{
		levels: levels, starts: make([]uint32, unit+2), unique: make([]slot, leastTable), drafts: make([]draft, levels),
		rules: []rule{Keep: {top: levels}}, events: make([][]Rule, levels), learn: learn, meter: meter,
	}
}

// spend notes the effort of visiting a node with some edges.
func (f *Forest) spend(edges int) {
	const perNode, perUnit, unitsPerReport = 4, 32, 64
	f.effort += perNode + edges
	for f.effort >= f.nextMeter {
		f.nextMeter += perUnit * unitsPerReport
		f.meter(unitsPerReport)
	}
}

func (f *Forest) edgesOf(s Set) []edge { return f.edges[f.starts[s]:f.starts[s+1]] }

// pop returns the set whose edges are on the stack from base on, and takes them off.
func (f *Forest) pop(base int) Set {
	edges := f.stack[base:]
	f.stack = f.stack[:base]
	if len(edges) == 0 {
		return Empty
	}
	var sum uint64
	for _, e := range edges {
		sum = mix(sum + pair(int32(e.value), e.tails))
	}
	hash, mask := uint32(sum), uint32(len(f.unique)-1)
	i := hash & mask
	for ; f.unique[i].set != Empty; i = (i + 1) & mask {
		if found := f.unique[i]; found.hash == hash && slices.Equal(f.edgesOf(found.set), edges) {
			return found.set
		}
	}
	made := Set(len(f.starts) - 1)
	f.edges = append(f.edges, edges...)
	f.starts, f.unique[i] = append(f.starts, uint32(len(f.edges))), slot{hash, made}
	if 2*len(f.starts) > len(f.unique) {
		f.growUnique()
	}
	return made
}

func (f *Forest) growUnique() {
	old := f.unique
	f.unique = make([]slot, 2*len(old))
	mask := uint32(len(f.unique) - 1)
	for _, s := range old {
		if s.set != Empty {
			i := s.hash & mask
			for f.unique[i].set != Empty {
				i = (i + 1) & mask
			}
			f.unique[i] = s
		}
	}
}

// Only returns the set of one tuple.
func (f *Forest) Only(tuple []Value) Set {
	s := unit
	for _, value := range slices.Backward(tuple) {
		f.stack = append(f.stack, edge{value, s})
		s = f.pop(len(f.stack) - 1)
	}
	return s
}

// Least returns the first tuple of a set that is not empty.
func (f *Forest) Least(s Set) (tuple []Value) {
	for s != unit {
		first := f.edgesOf(s)[0]
		tuple, s = append(tuple, first.value), first.tails
	}
	return tuple
}

// Union returns a ∪ b.
func (f *Forest) Union(a, b Set) Set {
	a, b = min(a, b), max(a, b)
	if a == Empty || a == b {
		return b
	}
	if known, ok := f.unions.get(int32(a), b); ok {
		return known
	}
	left, right, base := f.edgesOf(a), f.edgesOf(b), len(f.stack)
	f.spend(len(left) + len(right))
	for len(left) > 0 && len(right) > 0 {
		next := left[0]
		switch {
		case next.value < right[0].value:
			left = left[1:]
		case next.value > right[0].value:
			next, right = right[0], right[1:]
		default:
			next.tails, left, right = f.Union(next.tails, right[0].tails), left[1:], right[1:]
		}
		f.stack = append(f.stack, next)
	}
	f.stack = append(append(f.stack, left...), right...)
	return f.unions.put(int32(a), b, f.pop(base))
}

// Diff returns a \ b.
func (f *Forest) Diff(a, b Set) Set {
	switch {
	case a == Empty || a == b:
		return Empty
	case b == Empty:
		return a
	}
	if known, ok := f.differences.get(int32(a), b); ok {
		return known
	}
	left, right, base := f.edgesOf(a), f.edgesOf(b), len(f.stack)
	f.spend(len(left) + len(right))
	for _, e := range left {
		for len(right) > 0 && right[0].value < e.value {
			right = right[1:]
		}
		if len(right) > 0 && right[0].value == e.value {
			e.tails = f.Diff(e.tails, right[0].tails)
		}
		if e.tails != Empty {
			f.stack = append(f.stack, e)
		}
	}
	return f.differences.put(int32(a), b, f.pop(base))
}
