package alias

import (
	"slices"

	"bboom/cabs/internal/logic/term"
)

// What the models of the C library need to know of the memory that they go over.

// Offset returns that of a target within its object, if it is just one.
func (t Target) Offset() (offset int64, fixed bool) { return t.offsets.low, t.offsets.stride == 0 }

// IsFixed reports whether each target is just one place.
func (s Set) IsFixed() bool {
	return !slices.ContainsFunc(s.targets, func(t Target) bool { return t.offsets.stride != 0 })
}

// IsAligned reports whether all offsets of a target are multiples of a size.
func (t Target) IsAligned(size int64) bool {
	return size > 0 && t.offsets.low%size == 0 && t.offsets.stride%size == 0
}

// StepsBy reports whether a multiple of a size leads from each place in a set to none between two of its places.
func (s Set) StepsBy(size int64) bool {
	return !slices.ContainsFunc(s.targets, func(t Target) bool { return t.offsets.stride == 0 || size%t.offsets.stride != 0 })
}

// Meets reports whether two sets may point into one object.
func (s Set) Meets(other Set) bool {
	return len(s.Union(other).targets) < len(s.targets)+len(other.targets)
}

// InRangeTargets returns what a place may be if each subscript of an array is within it.
func (r Ref) InRangeTargets() Set {
	if r.Object != nil {
		r.Targets = To(r.Object)
	}
	return r.reach()
}

// Narrowed returns s with the bounds that another set has for the same objects, wherever its own offsets are without end.
func (s Set) Narrowed(to Set) Set {
	s.targets = slices.Clone(s.targets)
	for i, t := range s.targets {
		if j := slices.IndexFunc(to.targets, func(u Target) bool { return u.Object == t.Object }); j >= 0 && t.offsets.unbounded {
			s.targets[i].offsets = t.offsets.within(to.targets[j].offsets)
		}
	}
	return s
}

// Spans returns the arrays that some bytes at a place are made of, and the condition that the place is valid.
// There are none unless it can be in just one spot, and the bytes are all of each cell that they touch.
func (r Ref) Spans(size int64) (cells []*Cell, when *term.Term) {
	targets := r.reach().targets
	if len(targets) != 1 || r.Targets.IsForeign() {
		return nil, nil
	}
	o, at := targets[0].Object, targets[0].offsets
	if at.stride != 0 || o.ReadOnly || o.Block != nil && (o.Block.Open || o.Block.Several) || at.low < 0 || at.low+size > o.Size {
		return nil, nil
	}
	for _, c := range o.Cells {
		switch from, to := c.Offset, c.starts().high+c.Size; {
		case to <= at.low || at.low+size <= from:
		case from < at.low || at.low+size < to || len(c.Dimensions) == 0:
			return nil, nil
		default:
			cells = append(cells, c)
		}
	}
	return cells, term.Eq(r.Address(), term.Const(r.Pointer.Width(), o.Address+uint64(at.low)))
}

// confinement returns the arrays of an object that a confined access must stay in, or nil if it may meet any cell.
func (r Ref) confinement(o *Object, shape Shape) (arrays []*Cell) {
	i := slices.IndexFunc(r.Targets.targets, func(t Target) bool { return t.Object == o })
	if !r.Confined || i < 0 {
		return nil
	}
	for _, c := range o.Cells {
		switch {
		case !r.Targets.targets[i].offsets.touches(1, c):
		case len(c.Dimensions) == 0 || !shape.fits(c.Shape) || c.Dimensions[len(c.Dimensions)-1].Stride != c.Size:
			return nil
		default:
			arrays = append(arrays, c)
		}
	}
	return arrays
}
