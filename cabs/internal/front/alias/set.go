package alias

import (
	"cmp"
	"slices"
)

// Set is what a value may point to. The zero Set is empty. Sets are immutable.
type Set struct {
	targets []Target // ordered by object
	foreign bool
}

// Target is some places within one object.
type Target struct {
	Object  *Object
	offsets offsets
	chars   bool // the pointer was made from the address of a character, not cast from a wider one
}

// Foreign is the Set of a pointer that comes from outside the program, such as argv.
var Foreign = Set{foreign: true}

// To returns the Set of a pointer to the start of an object.
func To(o *Object) Set { return Set{targets: []Target{{Object: o}}} }

// Targets returns the objects in s.
func (s Set) Targets() []Target { return s.targets }

// IsForeign reports whether s may point outside the program.
func (s Set) IsForeign() bool { return s.foreign }

// Union returns what s or other may point to.
func (s Set) Union(other Set) Set {
	s.foreign = s.foreign || other.foreign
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
			s.targets[i].chars = s.targets[i].chars && t.chars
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
	return s.foreign == other.foreign && slices.Equal(s.targets, other.targets)
}

// offsets are low, low+stride, ... up to high; if unbounded, without end both ways.
type offsets struct {
	low, high, stride int64
	unbounded         bool
}

func (o offsets) normal() offsets {
	switch {
	case o.stride == 0:
		o.unbounded = false
	case o.unbounded:
		o.low = (o.low%o.stride + o.stride) % o.stride
		o.high = o.low
	}
	return o
}

func (o offsets) join(p offsets) offsets {
	return offsets{
		low: min(o.low, p.low), high: max(o.high, p.high),
		stride:    gcd(gcd(o.stride, p.stride), o.low-p.low),
		unbounded: o.unbounded || p.unbounded,
	}.normal()
}

// meets reports whether o and p may share an offset. It is exact if p is just one.
func (o offsets) meets(p offsets) bool {
	if !o.unbounded && (o.high < p.low || p.high < o.low) {
		return false
	}
	if stride := gcd(o.stride, p.stride); stride != 0 {
		return (o.low-p.low)%stride == 0
	}
	return o.low == p.low
}

// overlaps reports whether size bytes at o may share one with the cell.
func (o offsets) overlaps(size int64, c *Cell) bool {
	starts := c.starts()
	if !o.unbounded && (o.high+size <= starts.low || starts.high+c.Size <= o.low) {
		return false
	}
	stride := gcd(o.stride, starts.stride)
	if stride == 0 {
		return true
	}
	into := ((o.low-starts.low)%stride + stride) % stride
	return into < c.Size || into+size > stride
}

// misses reports whether size bytes at o fall between the cell's scalars in every
// element of the arrays around it, as another member of a struct does.
func (o offsets) misses(size int64, c *Cell) bool {
	into := o.low - c.Offset
	for i, d := range c.Dimensions {
		if o.stride%d.Stride != 0 {
			break
		}
		inner := Cell{Dimensions: c.Dimensions[i+1:]}
		into = (into%d.Stride + d.Stride) % d.Stride
		if into >= inner.starts().high+c.Size && into+size <= d.Stride {
			return true
		}
	}
	return false
}

func (c *Cell) starts() offsets {
	o := offsets{low: c.Offset, high: c.Offset}
	for _, d := range c.Dimensions {
		o.high, o.stride = o.high+d.Stride*(d.Count-1), gcd(o.stride, d.Stride)
	}
	return o
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
