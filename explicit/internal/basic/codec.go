package basic

import (
	"bytes"
	"math/bits"
	"slices"

	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// codec packs a state into a key: the shared bits, then a record of fixed size for each thread.
// A record holds the place, whether the thread is in an atomic section, and the locals. That of an ended thread is zero.
type codec struct {
	shared, locals, placeBits int
	// sorted puts the records in order, which is the symmetry reduction.
	sorted      bool
	key, record []byte
}

func newCodec(t *template.Template, sorted bool) *codec {
	c := &codec{shared: t.NumShared, locals: len(t.Locals()), placeBits: bits.Len(uint(len(t.Stmts))) + 1, sorted: sorted}
	c.record = make([]byte, bytesFor(c.placeBits+c.locals))
	return c
}

func bytesFor(bitCount int) int { return (bitCount + 7) / 8 }

// pack returns a key that is valid until the next call.
func (c *codec) pack(s *machine.State) []byte {
	header, size := bytesFor(c.shared), len(c.record)
	c.key = slices.Grow(c.key[:0], header+size*len(s.Threads))[:header+size*len(s.Threads)]
	clear(c.key)
	putBits(c.key, 0, s.Shared)
	records := c.key[header:]
	for i, thread := range s.Threads {
		if thread.Live() {
			c.packThread(records[i*size:], thread, s.Atomic == machine.ThreadID(i))
		}
		if c.sorted {
			c.sortIn(records[:(i+1)*size])
		}
	}
	return c.key
}

func (c *codec) packThread(record []byte, thread machine.Thread, atomic bool) {
	place := uint(thread.PC+1) << 1
	if atomic {
		place |= 1
	}
	for i := 0; place != 0; i, place = i+1, place>>8 {
		record[i] = byte(place)
	}
	putBits(record, c.placeBits, thread.Locals)
}

// sortIn moves the last record to its place. A step leaves most threads as they were, so insertion is quickest.
func (c *codec) sortIn(records []byte) {
	size := len(c.record)
	last := len(records) - size
	at := last
	for at > 0 && bytes.Compare(records[at-size:at], records[last:]) > 0 {
		at -= size
	}
	if at < last {
		copy(c.record, records[last:])
		copy(records[at+size:], records[at:last])
		copy(records[at:], c.record)
	}
}

// unpack overwrites s with the state of a key.
func (c *codec) unpack(key []byte, s *machine.State) {
	s.Shared, s.Atomic = getBits(s.Shared, key, 0, c.shared), machine.Nobody
	records := key[bytesFor(c.shared):]
	count := len(records) / len(c.record)
	s.Threads = slices.Grow(s.Threads[:0], count)[:count]
	for i := range s.Threads {
		record, place := records[i*len(c.record):], uint(0)
		for j := range bytesFor(c.placeBits) {
			place |= uint(record[j]) << (8 * j)
		}
		place &= 1<<c.placeBits - 1
		if place&1 == 1 {
			s.Atomic = machine.ThreadID(i)
		}
		s.Threads[i] = machine.Thread{PC: template.PC(place>>1) - 1, Locals: getBits(s.Threads[i].Locals, record, c.placeBits, c.locals)}
	}
}

func putBits(into []byte, offset int, values []template.Value) {
	for i, value := range values {
		if at := uint(offset + i); value != 0 {
			into[at/8] |= 1 << (at % 8)
		}
	}
}

func getBits(reuse []template.Value, from []byte, offset, count int) []template.Value {
	values := reuse[:0]
	for at := uint(offset); at < uint(offset+count); at++ {
		values = append(values, template.Value(from[at/8]>>(at%8)&1))
	}
	return values
}
