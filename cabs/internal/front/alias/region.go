package alias

import (
	"cmp"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// addressSpace says where regions lie. They start where few integers do, since a constant among them is
// printed as an address. What lies outside the program is at or above end.
type addressSpace struct {
	width              int
	first, end, margin uint64
	// heap is where blocks begin, and ample as much as an object needs unless both their size and their number are open.
	heap, ample uint64
}

// region is the addresses that a pointer made from one object's may have.
type region struct{ start, size uint64 }

// With 64 bits, no index of 32 bits into small elements can cross a margin.
var spaces = map[int]addressSpace{
	32: {width: 32, first: 0x6a5a0000, end: 0xf0000000, margin: 1 << 16, heap: 0x90000000, ample: 1 << 31},
	64: {width: 64, first: 0x1a5a << 48, end: 1 << 63, margin: 1 << 43, heap: 0x2a5a << 48, ample: 1 << 53},
}

// Exposed returns the objects that have an address, in its order, and tells the arrays over blocks where those lie.
func (m *Memory) Exposed() (exposed []ir.Object) {
	for _, o := range m.objects {
		if o.Address == 0 {
			continue
		}
		described := ir.Object{Name: o.Name, Address: o.Address, Size: uint64(o.Size)}
		if o.Many() && o.Block.Slots > 0 {
			described.Blocks = &ir.Blocks{First: o.Address, Stride: o.Block.Stride, Slots: o.Block.Slots, PointerWidth: m.width}
		}
		for _, v := range o.Variables() {
			if v.Term.Sort().Array {
				v.Blocks = described.Blocks
			}
		}
		exposed = append(exposed, described)
	}
	slices.SortFunc(exposed, func(a, b ir.Object) int { return cmp.Compare(a.Address, b.Address) })
	return exposed
}

// Expose returns the address of an object.
func (m *Memory) Expose(o *Object) (*term.Term, error) {
	if o.Address == 0 {
		margin := (uint64(o.Size)/m.margin + 1) * m.margin
		if 3*margin > m.end-m.free {
			return nil, errNoRoom(o)
		}
		o.Address, o.region = m.free+margin, region{m.free, 3 * margin}
		m.free, m.changed = m.free+3*margin, true
		if m.free > m.top {
			if err := m.placeBlocks(); err != nil {
				return nil, err
			}
		}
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
	return within(pointer, o.region.start, o.region.size)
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
	stays := term.True
	mayStray := m.far(bytes) && slices.ContainsFunc(targets.targets, func(t Target) bool { return t.Object.mingled })
	for _, t := range targets.targets {
		o := t.Object
		if !bytes.IsConst() || t.offsets.stride != 0 {
			m.roam(o)
		}
		if mayStray {
			stays = term.And(stays, term.Implies(o.owns(pointer), o.owns(sum)))
		}
		if o.Many() && o.Block.Checked && !bytes.IsConst() {
			stays = term.And(stays, term.Implies(o.owns(pointer), term.Eq(o.slotOf(pointer), o.slotOf(sum))))
		}
	}
	return term.Ite(stays, sum, term.Const(m.width, m.first/2))
}
