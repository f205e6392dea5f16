package packed

import (
	"math/bits"

	"bboom/internal/core/template"
)

const wordBits = 64

// State is a state of the whole program, as a [Layout] packs it.
type State []uint64

// span is some neighbouring bits of one word.
type span struct {
	mask  uint64
	word  int32
	shift uint8
}

func (p *span) get(s State) uint64 { return s[p.word] >> (p.shift % wordBits) & p.mask }

func (p *span) set(s State, content uint64) {
	s[p.word] ^= (p.get(s) ^ content&p.mask) << (p.shift % wordBits)
}

// Field is where a value is kept, as its distance from the least one. A field without bits always has that.
type Field struct {
	span
	least template.Value
}

// Get reads the value.
func (f *Field) Get(s State) template.Value { return template.Value(f.get(s)) + f.least }

// Set writes a value of the field's range.
func (f *Field) Set(s State, v template.Value) { f.set(s, uint64(v-f.least)) }

func bitsFor(values template.Range) int {
	return bits.Len64(uint64(int64(values.Max) - int64(values.Min)))
}

// cursor is the number of bits that are given out.
type cursor int

// reserve goes on to the next word unless this one has room for so many bits.
func (c *cursor) reserve(width int) {
	if used := int(*c % wordBits); used > 0 && used+width > wordBits {
		*c += cursor(wordBits - used)
	}
}

func (c *cursor) span(width int) span {
	if width == 0 {
		return span{}
	}
	c.reserve(width)
	taken := span{mask: 1<<width - 1, word: int32(*c / wordBits), shift: uint8(*c % wordBits)}
	*c += cursor(width)
	return taken
}

func (c *cursor) field(values template.Range) Field {
	return Field{c.span(bitsFor(values)), values.Min}
}

// spansTo covers the bits from here to end.
func (c cursor) spansTo(end cursor) (spans []span) {
	for c < end {
		spans = append(spans, c.span(int(min(end-c, wordBits-c%wordBits))))
	}
	return spans
}
