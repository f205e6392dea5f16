package exhaust

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"slices"
)

// stateID is where a state's record starts. States that are found later have greater ones.
type stateID uint32

const (
	noState    stateID = 0
	firstState stateID = 1
)

// store is a set of encoded states, each with the state that it was reached from, and their queue too.
// It holds no pointers but those to its chunks, so that millions of states cost the collector nothing.
type store struct {
	chunks  [][]byte // records: the parent, the length of the code, and the code
	slots   []uint64 // a hash table: half of the hash, and the state
	count   int
	fetched uint64 // means nothing, but keeps the compiler from dropping a load
}

const (
	chunkBits   = 18
	maxChunks   = 1 << (32 - chunkBits)
	parentBytes = 4
)

var seed = maphash.MakeSeed()

type addition uint8

const (
	added addition = iota
	present
	noRoom
)

// halfHash is 32 bits of the hash of a state.
type halfHash uint64

// prepare returns the hash of a code, and has its slot fetched.
func (s *store) prepare(code []byte) halfHash {
	if s.slots == nil {
		s.grow()
	}
	hash := halfHash(maphash.Bytes(seed, code) >> 32)
	s.fetched += s.slots[s.home(uint64(hash))]
	return hash
}

func (s *store) add(code []byte, half halfHash, parent stateID) addition {
	if 4*s.count >= 3*len(s.slots) {
		s.grow()
	}
	hash := uint64(half)
	i := s.home(hash)
	for ; s.slots[i] != 0; i = (i + 1) & (len(s.slots) - 1) {
		if s.slots[i]>>32 == hash && bytes.Equal(s.code(stateID(s.slots[i])), code) {
			return present
		}
	}
	state := s.record(code, parent)
	if state == noState {
		return noRoom
	}
	s.slots[i] = hash<<32 | uint64(state)
	s.count++
	return added
}

// home takes the high bits, so that growing goes through both tables in order.
func (s *store) home(hash uint64) int { return int(hash * uint64(len(s.slots)) >> 32) }

func (s *store) grow() {
	const minSlots = 1 << 8
	old := s.slots
	s.slots = make([]uint64, max(minSlots, 2*len(old)))
	for _, slot := range old {
		if slot == 0 {
			continue
		}
		i := s.home(slot >> 32)
		for s.slots[i] != 0 {
			i = (i + 1) & (len(s.slots) - 1)
		}
		s.slots[i] = slot
	}
}

func (s *store) record(code []byte, parent stateID) stateID {
	size := parentBytes + binary.MaxVarintLen32 + len(code)
	switch {
	case size >= 1<<chunkBits || len(s.chunks) == maxChunks:
		return noState
	case len(s.chunks) == 0:
		s.chunks = [][]byte{make([]byte, firstState)}
	case len(s.chunks[len(s.chunks)-1])+size > 1<<chunkBits:
		s.chunks = append(s.chunks, make([]byte, 0, 1<<chunkBits))
	}
	last := len(s.chunks) - 1
	chunk := s.chunks[last]
	state := stateID(last<<chunkBits + len(chunk))
	chunk = binary.LittleEndian.AppendUint32(chunk, uint32(parent))
	s.chunks[last] = append(binary.AppendUvarint(chunk, uint64(len(code))), code...)
	return state
}

// from returns the rest of a chunk, from a state's record on.
func (s *store) from(state stateID) []byte {
	return s.chunks[state>>chunkBits][state&(1<<chunkBits-1):]
}

func (s *store) read(state stateID) (code []byte, size int) {
	record := s.from(state)[parentBytes:]
	length, n := binary.Uvarint(record)
	return record[n:][:length], parentBytes + n + int(length)
}

func (s *store) code(state stateID) []byte {
	code, _ := s.read(state)
	return code
}

// after returns the state that was added next, or noState.
func (s *store) after(state stateID) stateID {
	if _, size := s.read(state); size < len(s.from(state)) {
		return state + stateID(size)
	}
	if next := state>>chunkBits + 1; int(next) < len(s.chunks) {
		return next << chunkBits
	}
	return noState
}

// ancestry returns the states from the first one to this.
func (s *store) ancestry(state stateID) (states []stateID) {
	for ; state != noState; state = stateID(binary.LittleEndian.Uint32(s.from(state))) {
		states = append(states, state)
	}
	slices.Reverse(states)
	return states
}

// bytes counts the table as it is while it grows.
func (s *store) bytes() int { return len(s.chunks)<<chunkBits + 12*len(s.slots) }
