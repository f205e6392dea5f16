package vm

import (
	"bytes"
	"encoding/binary"
	"math/big"

	"bboom/cabs/internal/logic/facts"
)

// Codec turns states into short strings of bytes, and back. Terms and the parts of arrays get numbers,
// so a large array costs a state only what has changed. A machine can have only one.
type Codec struct {
	machine *Machine
	book    *facts.Book

	numbers map[string]uint32 // of arrays and tries, by their encodings
	arrays  []*Array          // by number; nil for a trie

	// Order has the threads of the state that was last encoded, in the order that decoding gives them.
	Order []int
	// Alike says that two running threads have been the same in some state.
	Alike   bool
	threads [][]byte
}

// NewCodec returns a Codec that has the book number its terms.
func NewCodec(m *Machine, book *facts.Book) *Codec {
	return &Codec{machine: m, book: book, numbers: map[string]uint32{}, arrays: []*Array{nil}}
}

// Bytes estimates the memory that the codec holds.
func (c *Codec) Bytes() int {
	const perPart = 160
	return perPart * len(c.arrays)
}

// A value starts with one of these bytes, unless it is a smaller number.
const (
	tag16 = iota + 251
	tag32
	tag64
	tagTerm
	tagArray
)

// Encode appends the state. States that differ only in the order of threads, in dead locals,
// or in shared variables that are not needed, come out alike.
func (c *Codec) Encode(to []byte, needed func(Slot) bool) []byte {
	m := c.machine
	for slot, v := range m.values[:len(m.Shared)] {
		if !needed(Slot(slot)) {
			v = m.initial[slot]
		}
		to = c.appendValue(to, v)
	}
	for len(c.threads) < m.threads {
		c.threads = append(c.threads, nil)
	}
	c.Order = c.Order[:0]
	for t := range m.threads {
		locals := m.values[m.frameOf(t):]
		code := c.appendValue(c.threads[t][:0], locals[position])
		for _, slot := range m.Places[locals[position].Bits].Live {
			code = c.appendValue(code, locals[slot])
		}
		c.threads[t], c.Order = code, append(c.Order, t)
		for i := t; i > 0 && bytes.Compare(c.threads[c.Order[i-1]], code) > 0; i-- {
			c.Order[i-1], c.Order[i] = t, c.Order[i-1]
		}
	}
	for i, t := range c.Order {
		c.Alike = c.Alike || i > 0 && bytes.Equal(c.threads[t], c.threads[c.Order[i-1]]) && len(m.At(t).Steps) > 0
		to = append(to, c.threads[t]...)
	}
	return to
}

// Decode puts the machine into a state, and gives up all marks.
func (c *Codec) Decode(code []byte) {
	m := c.machine
	m.threads, m.trail = 0, m.trail[:0]
	for slot := range m.Shared {
		m.values[slot], code = c.nextValue(code)
	}
	for len(code) > 0 {
		var id Value
		id, code = c.nextValue(code)
		at := m.Places[id.Bits]
		frame := m.frameOf(m.addThread(at))
		for _, slot := range at.Live {
			m.values[frame+Address(slot)], code = c.nextValue(code)
		}
	}
}

func (c *Codec) appendValue(to []byte, v Value) []byte {
	switch {
	case v.Array != nil:
		return binary.LittleEndian.AppendUint32(append(to, tagArray), c.arrayNumber(v.Array))
	case v.Term != nil:
		return binary.LittleEndian.AppendUint32(append(to, tagTerm), c.book.Number(v.Term))
	case v.Bits < tag16:
		return append(to, byte(v.Bits))
	case v.Bits < 1<<16:
		return binary.LittleEndian.AppendUint16(append(to, tag16), uint16(v.Bits))
	case v.Bits < 1<<32:
		return binary.LittleEndian.AppendUint32(append(to, tag32), uint32(v.Bits))
	}
	return binary.LittleEndian.AppendUint64(append(to, tag64), v.Bits)
}

func (c *Codec) nextValue(code []byte) (v Value, rest []byte) {
	switch code[0] {
	case tag16:
		return Value{Bits: uint64(binary.LittleEndian.Uint16(code[1:]))}, code[3:]
	case tag32:
		return Value{Bits: uint64(binary.LittleEndian.Uint32(code[1:]))}, code[5:]
	case tag64:
		return Value{Bits: binary.LittleEndian.Uint64(code[1:])}, code[9:]
	case tagTerm:
		return Value{Term: c.book.Term(binary.LittleEndian.Uint32(code[1:]))}, code[5:]
	case tagArray:
		return Value{Array: c.arrays[binary.LittleEndian.Uint32(code[1:])]}, code[5:]
	}
	return Value{Bits: uint64(code[0])}, code[1:]
}

// The kinds of parts, which start their encodings.
const (
	partArray byte = iota
	partFork
	partLeaf
)

func (c *Codec) arrayNumber(a *Array) uint32 {
	if a.number == 0 {
		code := binary.LittleEndian.AppendUint32([]byte{partArray}, c.trieNumber(a.fixed))
		code = c.appendValue(c.appendValue(code, Value{Term: a.unknown}), a.fill)
		for _, cell := range a.loose {
			code = c.appendValue(c.appendValue(code, cell.Index), cell.Element)
		}
		a.number = c.number(code, a)
	}
	return a.number
}

func (c *Codec) trieNumber(t *trie) uint32 {
	switch {
	case t == nil:
		return 0
	case t.number != 0:
	case t.bit == 0:
		t.number = c.number(c.appendValue(binary.LittleEndian.AppendUint64([]byte{partLeaf}, t.key), t.element), nil)
	default:
		children := uint64(c.trieNumber(t.low))<<32 | uint64(c.trieNumber(t.high))
		t.number = c.number(binary.LittleEndian.AppendUint64([]byte{partFork}, children), nil)
	}
	return t.number
}

func (c *Codec) number(code []byte, a *Array) uint32 {
	n, known := c.numbers[string(code)]
	if !known {
		n, c.arrays = uint32(len(c.arrays)), append(c.arrays, a)
		c.numbers[string(code)] = n
	}
	return n
}

// Symbols returns those of a value, as a set of the book's that must not be changed.
func (c *Codec) Symbols(v Value) *big.Int {
	switch a := v.Array; {
	case v.Term != nil:
		return c.book.Symbols(v.Term)
	case a == nil:
		return facts.NoSymbols
	case a.symbols == nil:
		a.symbols = facts.Union(c.trieSymbols(a.fixed), c.Symbols(Value{Term: a.unknown}), c.Symbols(a.fill))
		for _, cell := range a.loose {
			a.symbols = facts.Union(a.symbols, c.Symbols(cell.Index), c.Symbols(cell.Element))
		}
	}
	return v.Array.symbols
}

func (c *Codec) trieSymbols(t *trie) *big.Int {
	if t == nil {
		return facts.NoSymbols
	}
	if t.symbols == nil {
		t.symbols = facts.Union(c.Symbols(t.element), c.trieSymbols(t.low), c.trieSymbols(t.high))
	}
	return t.symbols
}
