// Package table stores very many keys of one width. It grows in small pieces, so that it never leaps past a memory limit.
package table

import (
	"math/bits"
	"slices"
)

// ID numbers the keys of a set from 0, in order of arrival.
type ID uint32

// Capacity is the number of keys beyond which a set must not be filled much further.
const Capacity = 1<<31 - 1<<20

const (
	shardCount    = 16
	leastSlotBits = 3
	tagShift      = 32
)

// Set is a set of keys that keeps their order of arrival, so it is a queue too.
type Set struct {
	keys   Rows[uint64]
	shards [shardCount]shard
	hashes []uint64
	// warmed keeps the compiler from dropping the loads that only fill the cache.
	warmed uint64
}

// shard is an open-addressing index. A slot holds an ID plus one, under the top half of the key's hash.
// The top bits of that choose the slot, so growing reads no key and writes in order.
type shard struct {
	slots []uint64
	shift uint8
	used  int
}

// NewSet returns an empty set of keys of so many words.
func NewSet(width int) *Set {
	s := &Set{keys: NewRows[uint64](width)}
	s.Clear()
	return s
}

// Clear empties the set, in time that is proportional to what it held.
func (s *Set) Clear() {
	s.keys.Clear()
	for i := range s.shards {
		if t := &s.shards[i]; t.slots != nil && len(t.slots) <= 8*max(t.used, 8) {
			clear(t.slots)
			t.used = 0
		} else {
			*t = shard{slots: make([]uint64, 1<<leastSlotBits), shift: 64 - leastSlotBits}
		}
	}
}

// Freeze frees the index. No key can be added afterwards.
func (s *Set) Freeze() { s.shards = [shardCount]shard{} }

// Len counts the keys.
func (s *Set) Len() ID { return s.keys.Len() }

// Key returns a key, which stays valid as the set grows.
func (s *Set) Key(id ID) []uint64 { return s.keys.Row(id) }

// Add returns the ID of a key, which is the old Len if the key is new.
func (s *Set) Add(key []uint64) ID { return s.add(key, hashOf(key)) }

// AddAll adds keys that lie end to end, and appends their IDs.
// It touches all their slots first, so that the processor waits for memory once rather than for each.
func (s *Set) AddAll(ids []ID, keys []uint64) []ID {
	width, hashes, warmed := s.keys.width, s.hashes[:0], uint64(0)
	for at := 0; at < len(keys); at += width {
		hashes = append(hashes, hashOf(keys[at:at+width]))
	}
	for _, hash := range hashes {
		t := &s.shards[hash%shardCount]
		warmed += t.slots[t.home(hash)]
	}
	for i, hash := range hashes {
		ids = append(ids, s.add(keys[i*width:][:width], hash))
	}
	s.hashes, s.warmed = hashes, warmed
	return ids
}

func (s *Set) add(key []uint64, hash uint64) ID {
	t := &s.shards[hash%shardCount]
	at := t.home(hash)
	for ; t.slots[at] != 0; at = t.after(at) {
		if slot := t.slots[at]; (slot^hash)>>tagShift == 0 && slices.Equal(s.Key(ID(slot)-1), key) {
			return ID(slot) - 1
		}
	}
	id := s.Len()
	s.keys.Append(key...)
	t.slots[at] = hash>>tagShift<<tagShift | uint64(id+1)
	t.used++
	if t.used > len(t.slots)/4*3 {
		t.grow()
	}
	return id
}

func (t *shard) home(hash uint64) int { return int(hash >> (t.shift % 64)) }
func (t *shard) after(at int) int     { return (at + 1) & (len(t.slots) - 1) }

func (t *shard) grow() {
	old := t.slots
	t.slots, t.shift = make([]uint64, 2*len(old)), t.shift-1
	for _, slot := range old {
		if slot != 0 {
			at := t.home(slot)
			for t.slots[at] != 0 {
				at = t.after(at)
			}
			t.slots[at] = slot
		}
	}
}

// hashOf is written out because most keys are a word or two, for which a call of maphash costs more than the look-up.
func hashOf(key []uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	fold := func(x uint64) uint64 {
		high, low := bits.Mul64(x, golden)
		return high ^ low
	}
	hash := uint64(golden)
	for _, word := range key {
		hash = fold(hash ^ word)
	}
	return fold(hash)
}
