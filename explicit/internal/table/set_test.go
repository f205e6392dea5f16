package table

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestASetNumbersItsKeysInOrderOfArrival(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for width, count := range map[int]int{1: 60_000, 3: 20_000, 5_000: 50} {
		s := NewSet(width)
		for _, count := range []int{count, 10, count} { // a cleared set is as good as new
			s.Clear()
			var keys []uint64
			var want []ID
			known := map[uint64]ID{}
			for range count {
				last := random.Uint64N(uint64(count)) << 40
				if _, seen := known[last]; !seen {
					known[last] = ID(len(known))
				}
				keys, want = append(append(keys, make([]uint64, width-1)...), last), append(want, known[last])
			}
			if got := s.AddAll(nil, keys); !slices.Equal(got, want) || int(s.Len()) != len(known) {
				t.Fatalf("width %d: %d keys, want %d", width, s.Len(), len(known))
			}
			for last, id := range known {
				if key := s.Key(id); key[width-1] != last || s.Add(key) != id {
					t.Fatalf("width %d: key %d is wrong", width, id)
				}
			}
		}
	}
}
