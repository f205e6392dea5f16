package alias

import (
	"fmt"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// addressSpace says where regions lie. They start where few integers do, since a constant among them is
// printed as an address. What lies outside the program is at or above end.
type addressSpace struct {
	width              int
	first, end, margin uint64
}

// With 64 bits, no index of 32 bits into small elements can cross a margin.
var spaces = map[int]addressSpace{
	32: {width: 32, first: 0x6a5a0000, end: 0xf0000000, margin: 1 << 16},
	64: {width: 64, first: 0x6a5a << 48, end: 1 << 63, margin: 1 << 43},
}

// Exposed returns the objects that have an address, in its order.
func (m *Memory) Exposed() []ir.Object { return m.exposed }

// Expose returns the address of an object.
func (m *Memory) Expose(o *Object) (*term.Term, error) {
	if o.Address == 0 {
		margin := (uint64(o.Size)/m.margin + 1) * m.margin
		if 3*margin > m.end-m.free {
			return nil, fmt.Errorf("%s does not fit in the address space", o.Name)
		}
		o.Address, o.margin = m.free+margin, margin
		m.free, m.changed = m.free+3*margin, true
		m.exposed = append(m.exposed, ir.Object{Name: o.Name, Address: o.Address, Size: uint64(o.Size)})
	}
	return term.Const(m.width, o.Address), nil
}

// Outside turns any bits into an address that is neither null nor in a region.
func (m *Memory) Outside(bits *term.Term) *term.Term {
	return term.BitOr(bits, term.Const(m.width, m.end))
}

func within(address *term.Term, start, size uint64) *term.Term {
	w := address.Width()
	return term.Ult(term.Sub(address, term.Const(w, start)), term.Const(w, size))
}

// owns returns the condition that a pointer was made from the object's address.
func (o *Object) owns(pointer *term.Term) *term.Term {
	return within(pointer, o.Address-o.margin, 3*o.margin)
}

// Owned returns the condition that a pointer was made from one of the objects in s.
func (s Set) Owned(pointer *term.Term) *term.Term {
	owned := term.False
	for _, t := range s.targets {
		owned = term.Or(owned, t.Object.owns(pointer))
	}
	return owned
}

// far reports whether a number of bytes may cross a margin, going by its form.
func (m *Memory) far(bytes *term.Term) bool { return magnitude(bytes) >= float64(m.margin) }

// magnitude bounds the absolute value of a signed term.
func magnitude(t *term.Term) float64 {
	all := float64(term.Mask(t.Width()))
	switch t.Op() {
	case term.OpConst:
		return max(float64(t.Int()), -float64(t.Int()))
	case term.OpSignExt, term.OpZeroExt:
		return float64(term.Mask(t.Arg(0).Width()))
	case term.OpNeg:
		return magnitude(t.Arg(0))
	case term.OpAdd, term.OpSub:
		return min(all, magnitude(t.Arg(0))+magnitude(t.Arg(1)))
	case term.OpMul:
		return min(all, magnitude(t.Arg(0))*magnitude(t.Arg(1)))
	}
	return all
}

// Advance adds bytes to a pointer. If that could pass it off as one to another object, it becomes invalid instead.
func (m *Memory) Advance(pointer *term.Term, targets Set, bytes *term.Term) *term.Term {
	sum := term.Add(pointer, bytes)
	if !m.far(bytes) || !slices.ContainsFunc(targets.targets, func(t Target) bool { return t.Object.mingled }) {
		return sum
	}
	stays := term.True
	for _, t := range targets.targets {
		stays = term.And(stays, term.Implies(t.Object.owns(pointer), t.Object.owns(sum)))
	}
	return term.Ite(stays, sum, term.Const(m.width, m.first/2))
}
