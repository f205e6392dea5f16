package vm

import (
	"maps"
	"math/rand/v2"
	"testing"
)

func TestArraysAreMapsWhoseHistoryDoesNotShow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	codec := &Codec{numbers: map[string]uint32{}, arrays: []*Array{nil}}
	indices := []uint64{0, 1, 2, 3, 64, 1 << 63, 1<<63 + 1, 1<<64 - 1}
	array, want, seen := Filled(Value{}), map[uint64]uint64{}, map[uint32]map[uint64]uint64{}
	for range 3000 {
		index, element := indices[random.IntN(len(indices))], random.Uint64N(2)
		before, old := array, want[index]
		array, want[index] = array.With(Value{Bits: index}, Value{Bits: element}), element
		maps.DeleteFunc(want, func(_, element uint64) bool { return element == 0 })
		for _, i := range indices {
			if array.At(i).Bits != want[i] || before.At(index).Bits != old || array.equal(before) != (old == element) {
				t.Fatalf("element %d is wrong after a store at %d", i, index)
			}
		}
		number := codec.arrayNumber(array)
		if earlier, known := seen[number]; known && !maps.Equal(earlier, want) {
			t.Fatalf("%v and %v have one number", earlier, want)
		}
		seen[number] = maps.Clone(want)
	}
	if len(seen) > 1<<len(indices) {
		t.Errorf("%d numbers for %d arrays", len(seen), 1<<len(indices))
	}
}
