package alias

import (
	"math/rand/v2"
	"testing"

	"bboom/cabs/internal/logic/term"
)

// location is one bit of memory.
type location struct {
	cell    *Cell
	element int64
	bit     int
}

// randomRows lays out an array of structs whose members are words, arrays of them and bit-fields, with gaps.
func randomRows(r *rand.Rand, m *Memory) (*Object, map[int]location) {
	var cells []*Cell
	var offset int64
	for range 1 + r.IntN(3) {
		size := int64(1) << r.IntN(4)
		c := &Cell{Shape: Shape{Size: size, Width: 8 * int(size)}, Offset: offset + r.Int64N(2)}
		switch r.IntN(4) {
		case 0:
			c.Shape = Shape{Size: 2, Width: 7, Shift: 3, BitField: true}
		case 1:
			c.Dimensions = []Dimension{{size, 1 + r.Int64N(5)}}
		}
		cells, offset = append(cells, c), c.Offset+c.Size*c.Elements()
	}
	rows, bits := 1+r.Int64N(10), map[int]location{}
	for _, c := range cells {
		if rows > 1 {
			c.Dimensions = append([]Dimension{{offset, rows}}, c.Dimensions...)
		}
		for i := range c.Elements() {
			for b := range c.Width {
				bits[8*int(c.offsetOf(i))+c.Shift+b] = location{c, i, b}
			}
		}
	}
	o := object(m, Static, nil, cells...)
	o.Size = offset * rows
	return o, bits
}

// An access of any size at any address has just the bits that lie there, and is valid just if it is within the object.
func TestPiecesAreTheBitsAtAnAddress(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	pointer := term.Var("p", term.Bits(64), false)
	for range 2000 {
		m := NewMemory(64)
		o, bits := randomRows(r, m)
		base, _ := m.Expose(o)
		size := int64(1) << r.IntN(4)
		start, stride := r.Int64N(o.Size), r.Int64N(9)
		offset := start + stride*(r.Int64N(5)-2)
		access := m.Resolve(Ref{Pointer: pointer, Targets: To(o).Moved(start).Indexed(stride, 0)}, Shape{Size: size, Width: 8 * int(size)}, nil)
		at := term.Valuation{pointer: {Bits: base.Uint() + uint64(offset)}}
		got := map[int]location{}
		for _, c := range access.Cases {
			piece, element := Piece{Width: c.Cell.Width}, int64(0)
			if c.Piece != nil {
				piece = *c.Piece
			}
			if c.Index != nil {
				element = int64(at.Eval(c.Index).Bits)
			}
			for b := 0; b < piece.Width && at.Holds(c.When); b++ {
				got[piece.InAccess+b] = location{c.Cell, element, piece.InCell + b}
			}
		}
		inside := offset >= 0 && offset+size <= o.Size
		if at.Holds(access.Valid()) != inside {
			t.Fatalf("%d bytes at %d of %d: wrong validity", size, offset, o.Size)
		}
		for b := 0; b < 8*int(size) && inside; b++ {
			if want := bits[8*int(offset)+b]; got[b] != want {
				t.Fatalf("%d bytes at %d: bit %d is %v, want %v", size, offset, b, got[b], want)
			}
		}
	}
}
