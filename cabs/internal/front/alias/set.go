package alias

import (
	"cmp"
	"slices"
)

// Set is what a value may point to. The zero Set is empty. Sets are immutable.
type Set struct {
	targets []Target // ordered by object
	origins Origin
}

// Origin is a set of the sources of a value, other than addresses, that the program does not control.
type Origin uint8

// The origins.
const (
	Outside   Origin = 1 << iota // a pointer from code that is not in the program
	Library                      // a pointer to memory of the library's, whose contents are not modelled
	Remainder                    // a pointer to what follows the number in one of main's arguments
	ThreadID
	OwnID     // a ThreadID that a thread has asked for itself
	MutexKind // one that is not plain
)

// Target is some places within one object.
type Target struct {
	Object  *Object
	offsets offsets
}

// From returns the Set of a value with an origin.
func From(o Origin) Set { return Set{origins: o} }

// To returns the Set of a pointer to the start of an object.
func To(o *Object) Set { return Set{targets: []Target{{Object: o}}} }

// Targets returns the objects in s.
func (s Set) Targets() []Target { return s.targets }

// Has reports whether s may have one of some origins.
func (s Set) Has(o Origin) bool { return s.origins&o != 0 }

// IsForeign reports whether s may point outside the program.
func (s Set) IsForeign() bool { return s.Has(Outside | Library) }

// IsAddress reports whether s may hold an address that the model has chosen.
func (s Set) IsAddress() bool { return len(s.targets) > 0 }

// SameObject reports whether two sets can point into one object only, so that their order and distance are those of C.
func (s Set) SameObject(other Set) bool {
	both := s.Union(other)
	if len(both.targets) == 1 && both.targets[0].Object.Many() && both.targets[0].offsets.stride == 0 {
		return false // they differ only if their blocks do
	}
	return s.IsAddress() && other.IsAddress() && len(both.targets) == 1
}

// MayAdjoin reports whether s may point just past one object and other to the start of another, which may lie there.
func (s Set) MayAdjoin(other Set) bool {
	for _, t := range s.targets {
		if !t.offsets.unbounded && t.offsets.high >= max(t.Object.Size, 1) &&
			slices.ContainsFunc(other.targets, func(u Target) bool { return u.Object != t.Object }) {
			return true
		}
	}
	return false
}

// Union returns what s or other may point to.
func (s Set) Union(other Set) Set {
	s.origins |= other.origins
	if len(other.targets) == 0 {
		return s
	}
	s.targets = slices.Clone(s.targets)
	for _, t := range other.targets {
		i, found := slices.BinarySearchFunc(s.targets, t, func(a, b Target) int {
			return cmp.Compare(a.Object.serial, b.Object.serial)
		})
		if found {
			s.targets[i].offsets = s.targets[i].offsets.join(t.offsets)
		} else {
			s.targets = slices.Insert(s.targets, i, t)
		}
	}
	return s
}

// Moved returns s after a number of bytes is added.
func (s Set) Moved(bytes int64) Set {
	return s.change(func(o offsets) offsets {
		o.low, o.high = o.low+bytes, o.high+bytes
		return o
	})
}

// Indexed returns s after a multiple of stride is added: one of the first count, or any if count is 0.
func (s Set) Indexed(stride, count int64) Set {
	return s.change(func(o offsets) offsets {
		o.stride, o.high = gcd(o.stride, stride), o.high+stride*max(0, count-1)
		o.unbounded = o.unbounded || count == 0
		return o
	})
}

// Blurred returns s after arithmetic of any kind.
func (s Set) Blurred() Set { return s.Indexed(1, 0) }

func (s Set) widen() Set { return s.Indexed(0, 0) }

func (s Set) change(f func(offsets) offsets) Set {
	s.targets = slices.Clone(s.targets)
	for i, t := range s.targets {
		s.targets[i].offsets = f(t.offsets).normal()
	}
	return s
}

func (s Set) equal(other Set) bool {
	return s.origins == other.origins && slices.Equal(s.targets, other.targets)
}
