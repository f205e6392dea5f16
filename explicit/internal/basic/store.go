package basic

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"iter"
)

// stateRef locates a stored state: its page, and below that its offset in the page.
type stateRef uint64

const (
	offsetBits = 18
	refBits    = 44
	pageSize   = 1 << offsetBits
	noState    = stateRef(1<<refBits - 1)
	// The index is split into tables so that no one doubling is large against the memory limit.
	tableCount = 64
)

// store is a set of keys, each with its parent. The pages keep the order of arrival, so they are the queue too.
type store struct {
	pages  [][]byte
	tables [tableCount]table
	seed   maphash.Seed
	count  int
}

// table is an open-addressing index. A slot holds a ref plus one, under the top bits of the key's hash.
type table struct {
	slots []uint64
	used  int
}

func newStore() *store {
	s := &store{seed: maphash.MakeSeed()}
	for i := range s.tables {
		s.tables[i].slots = make([]uint64, 8)
	}
	return s
}

func (s *store) add(key []byte, parent stateRef) (ref stateRef, isNew bool) {
	hash := maphash.Bytes(s.seed, key)
	t := &s.tables[hash%tableCount]
	slot := s.find(t, hash, key)
	if *slot != 0 {
		return refIn(*slot), false
	}
	ref = s.write(key, parent)
	*slot = hash>>refBits<<refBits | uint64(ref+1)
	s.count++
	t.used++
	if t.used > len(t.slots)/4*3 {
		s.grow(t)
	}
	return ref, true
}

func refIn(slot uint64) stateRef { return stateRef(slot)&noState - 1 }

// find returns the slot of a key, or the empty one where it belongs.
func (s *store) find(t *table, hash uint64, key []byte) *uint64 {
	for i := hash / tableCount; ; i++ {
		slot := &t.slots[i&uint64(len(t.slots)-1)]
		if *slot == 0 || *slot>>refBits == hash>>refBits && bytes.Equal(s.key(refIn(*slot)), key) {
			return slot
		}
	}
}

func (s *store) grow(t *table) {
	old := t.slots
	t.slots = make([]uint64, 2*len(old))
	for _, slot := range old {
		if slot != 0 {
			key := s.key(refIn(slot))
			*s.find(t, maphash.Bytes(s.seed, key), key) = slot
		}
	}
}

// write appends a record: the key's length, the key, and the parent.
func (s *store) write(key []byte, parent stateRef) stateRef {
	most := len(key) + 2*binary.MaxVarintLen64
	if len(s.pages) == 0 || len(s.pages[len(s.pages)-1])+most > pageSize {
		s.pages = append(s.pages, make([]byte, 0, max(pageSize, most)))
	}
	page := &s.pages[len(s.pages)-1]
	ref := stateRef(len(s.pages)-1)<<offsetBits | stateRef(len(*page))
	*page = binary.AppendUvarint(append(binary.AppendUvarint(*page, uint64(len(key))), key...), uint64(parent))
	return ref
}

// read returns the key of a record and the rest of its page.
func (s *store) read(ref stateRef) (key, rest []byte) {
	record := s.pages[ref>>offsetBits][ref%pageSize:]
	length, size := binary.Uvarint(record)
	return record[size:][:length], record[size:][length:]
}

func (s *store) key(ref stateRef) []byte {
	key, _ := s.read(ref)
	return key
}

func (s *store) parent(ref stateRef) stateRef {
	_, rest := s.read(ref)
	parent, _ := binary.Uvarint(rest)
	return stateRef(parent)
}

// inOrder yields the states as they arrived, those that arrive meanwhile too.
func (s *store) inOrder() iter.Seq2[stateRef, []byte] {
	return func(yield func(stateRef, []byte) bool) {
		for page := 0; page < len(s.pages); page++ { //nolint:intrange // the loop adds pages
			for offset := 0; offset < len(s.pages[page]); {
				ref := stateRef(page)<<offsetBits | stateRef(offset)
				key, rest := s.read(ref)
				_, parentSize := binary.Uvarint(rest)
				offset = len(s.pages[page]) - len(rest) + parentSize
				if !yield(ref, key) {
					return
				}
			}
		}
	}
}
