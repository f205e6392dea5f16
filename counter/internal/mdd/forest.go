package mdd

import (
	"math"
	"slices"
)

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

	// bundles is indexed by ID, and key is scratch for looking one up.
	bundles   []*bundle
	bundleIDs map[string]bundleID
	key       []byte
	hops      []hop

	unions, differences, images memo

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
		rules: []rule{Keep: {top: levels}}, events: make([][]Rule, levels+1), learn: learn,
		bundles: []*bundle{noBundle: nil}, bundleIDs: map[string]bundleID{}, hops: make([]hop, 1),
		unions: newMemo(), differences: newMemo(), images: newMemo(), meter: meter,
	}
}

// Effort is counted in edges followed. The other costs are measured against that.
const (
	effortOfNode     = 4
	effortOfPlanning = 16
	effortPerUnit    = 24
)

func (f *Forest) spend(effort int) {
	f.effort += effort
	if f.effort >= f.nextMeter {
		f.report()
	}
}

func (f *Forest) report() {
	const units = 64
	for ; f.effort >= f.nextMeter; f.nextMeter += units * effortPerUnit {
		f.meter(units)
	}
}

// end returns the length of a table that is indexed by 32 bits.
func end[Entry edge | hop](table []Entry) uint32 {
	if len(table) >= math.MaxInt32 {
		panic("mdd: the diagrams are too large")
	}
	return uint32(len(table))
}

// visit returns a set's edges, and counts the effort of following them.
func (f *Forest) visit(s Set) []edge {
	edges := f.edgesOf(s)
	f.spend(effortOfNode + len(edges))
	return edges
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
		sum = mix(sum + uint64(e.value)<<32 + uint64(e.tails))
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
	f.starts, f.unique[i] = append(f.starts, end(f.edges)), slot{hash, made}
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
	if known, ok := f.unions.get(pairOf(a, b)); ok {
		return known
	}
	left, right, base := f.visit(a), f.visit(b), len(f.stack)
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
	return f.unions.put(pairOf(a, b), f.pop(base))
}

// Diff returns a \ b.
func (f *Forest) Diff(a, b Set) Set {
	switch {
	case a == Empty || a == b:
		return Empty
	case b == Empty:
		return a
	}
	if known, ok := f.differences.get(pairOf(a, b)); ok {
		return known
	}
	left, right, base := f.visit(a), f.visit(b), len(f.stack)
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
	return f.differences.put(pairOf(a, b), f.pop(base))
}
