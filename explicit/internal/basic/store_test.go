package basic

import (
	"bytes"
	"fmt"
	"testing"
)

func TestStoreKeepsOrderAndParentsAcrossPages(t *testing.T) {
	key := func(i int) []byte {
		if i%40_000 == 7 {
			return bytes.Repeat([]byte{byte(i)}, pageSize+i)
		}
		return fmt.Append(nil, i)
	}
	const count = 100_000
	s := newStore()
	s.add(key(0), noState)
	i, parent := 0, noState
	for ref, stored := range s.inOrder() {
		if again, isNew := s.add(key(i), 0); !bytes.Equal(stored, key(i)) || s.parent(ref) != parent || isNew || again != ref {
			t.Fatalf("key %d is wrong", i)
		}
		i, parent = i+1, ref
		if i < count {
			s.add(key(i), ref)
		}
	}
	if i != count || s.count != count {
		t.Errorf("visited %d of %d", i, s.count)
	}
}
