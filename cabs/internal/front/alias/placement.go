package alias

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"bboom/cabs/internal/logic/term"
)

// Blocks lie at the top of the address space. An object that is one block of a known size takes what it needs,
// and the others share the rest, which is what limits their sizes and numbers.

const (
	minStride = 32
	// firstOffset keeps the low half of an address from being 0, which a program may take for null.
	firstOffset = 1 << 12
)

func (o *Object) isElastic() bool { return o.Block.Open || o.Block.Several }

func (o *Object) isGreedy() bool { return o.Block.Open && o.Block.Several }

func (m *Memory) placeBlocks() error {
	start := max(m.free, m.heap)
	left, elastic, greedy := m.end-start, uint64(0), uint64(0)
	for _, o := range m.blocks {
		switch need := m.regionFor(o); {
		case o.isGreedy():
			elastic, greedy = elastic+1, greedy+1
		case o.isElastic():
			elastic++
		case need > left:
			return errNoRoom(o)
		default:
			left -= need
		}
	}
	m.top = start
	for _, o := range m.blocks {
		o.region = region{start, m.regionFor(o)}
		if o.isElastic() {
			share := min(left/elastic, m.ample)
			if o.isGreedy() {
				share = (left - share*(elastic-greedy)) / greedy
			}
			o.region.size = share / m.margin * m.margin
		}
		if err := m.fit(o); err != nil {
			return err
		}
		if !o.Many() {
			o.Block.Own = term.Const(m.width, o.Address)
		}
		start += o.region.size
	}
	return nil
}

func (m *Memory) regionFor(o *Object) uint64 {
	return (uint64(o.Size)+firstOffset)/m.margin*m.margin + 3*m.margin
}

func errNoRoom(o *Object) error { return fmt.Errorf("%s does not fit in the address space", o.Name) }

// fit makes the most of an object's region.
func (m *Memory) fit(o *Object) error {
	if o.region.size < 3*m.margin {
		return errNoRoom(o)
	}
	b, room := o.Block, o.region.size-2*m.margin-firstOffset
	o.Address, b.Slots, b.Stride = o.region.start+m.margin+firstOffset, 0, 0
	if b.Several {
		b.Stride = max(minStride, strideFor(uint64(o.Size)))
		if b.Open { // blocks and bytes get half of the bits each, with an edge for bytes
			b.Stride = max(1<<(bits.Len64(room)/2+3), strideFor(uint64(b.Head+b.Unit)))
		}
		if room < 3*b.Stride {
			return errNoRoom(o)
		}
		o.Address, b.Slots = (o.Address+b.Stride-1)/b.Stride*b.Stride, room/b.Stride-1
		room = b.Stride / 2
	}
	if b.Open {
		return o.stretch(int64(room))
	}
	return nil
}

func strideFor(size uint64) uint64 { return 2 << bits.Len64(max(size, 1)-1) }

// stretch gives an open block as many elements as fit in some bytes, and as an index can tell apart.
func (o *Object) stretch(room int64) error {
	b := o.Block
	unit := max(1, b.Unit)
	count := (room - b.Head) / unit
	if !b.Vast {
		count = min(count, math.MaxInt32)
	}
	elements := slices.DeleteFunc(slices.Clone(o.Cells), func(c *Cell) bool { return c.Offset < b.Head })
	for _, c := range elements {
		if !c.Var.Term.Sort().Wide {
			count = min(count, math.MaxInt32/(c.Elements()/c.Dimensions[0].Count))
		}
	}
	if count < 1 {
		return errNoRoom(o)
	}
	for _, c := range elements {
		c.Dimensions[0].Count, c.Var.Extents[0] = count, uint64(count)
	}
	o.Size = b.Head + count*unit
	return nil
}
