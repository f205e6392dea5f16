package backward

import (
	"cmp"
	"slices"

	"bboom/counter/internal/petri"
)

// trie is a set of bags, as words of their tokens. Looking for one below a given bag follows only that bag's places.
type trie struct {
	petri.Tokens
	ends bool
	// next is sorted by place, and then by count.
	next []trie
}

func (t *trie) find(tokens petri.Tokens) (int, bool) {
	low, high := 0, len(t.next)
	for low < high {
		middle := (low + high) / 2
		if at := &t.next[middle]; cmp.Or(at.Place-tokens.Place, petri.Place(at.Count-tokens.Count)) < 0 {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low, low < len(t.next) && t.next[low].Tokens == tokens
}

func (t *trie) add(b petri.Bag) {
	for _, tokens := range b {
		at, found := t.find(tokens)
		if !found {
			t.next = slices.Insert(t.next, at, trie{Tokens: tokens})
		}
		t = &t.next[at]
	}
	t.ends = true
}

// hasBelow reports whether a bag covers one of the set.
func (t *trie) hasBelow(b petri.Bag, meter petri.Meter) bool {
	looks := 0
	found := t.search(b, &looks)
	meter(looks / 64)
	return found
}

func (t *trie) search(b petri.Bag, looks *int) bool {
	if t.ends {
		return true
	}
	next := t.next
	for i := 0; i < len(b) && len(next) > 0; i++ {
		*looks++
		if len(next) > 8 {
			at, _ := t.find(petri.Tokens{Place: b[i].Place})
			next = t.next[at:]
		}
		for ; len(next) > 0 && next[0].Place <= b[i].Place; next = next[1:] {
			child := &next[0]
			if child.Place == b[i].Place && child.Count <= b[i].Count && child.search(b[i+1:], looks) {
				return true
			}
		}
	}
	return false
}
