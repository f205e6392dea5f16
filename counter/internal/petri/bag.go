package petri

import (
	"cmp"
	"math"
	"slices"
)

// Place is where tokens lie.
type Place int32

// Count is a number of tokens, or Many.
type Count int32

// Many is more than any number. A sum that would overflow is Many, and so is Many less a number.
const Many Count = math.MaxInt32

func (c Count) plus(more Count) Count { return Count(min(int64(c)+int64(more), int64(Many))) }

func (c Count) minus(less Count) Count {
	if c == Many && less != Many {
		return Many
	}
	return max(c-less, 0)
}

// Tokens is those of one place.
type Tokens struct {
	Place Place
	Count Count
}

// Bag is sorted by place, and has no count of zero. Its methods leave it as it is.
type Bag []Tokens

// One returns the bag of one token.
func One(p Place) Bag { return Bag{{p, 1}} }

// Gather makes a bag, in place, of tokens in any order.
func Gather(tokens []Tokens) Bag {
	slices.SortFunc(tokens, func(a, b Tokens) int { return cmp.Compare(a.Place, b.Place) })
	bag := tokens[:0]
	for _, t := range tokens {
		if last := len(bag) - 1; last >= 0 && bag[last].Place == t.Place {
			bag[last].Count = bag[last].Count.plus(t.Count)
		} else if t.Count > 0 {
			bag = append(bag, t)
		}
	}
	return bag
}

// Of counts the tokens in a place.
func (b Bag) Of(p Place) Count {
	low, high := 0, len(b)
	for low < high { // by hand, since the searches spend much of their time here
		if middle := (low + high) / 2; b[middle].Place < p {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low < len(b) && b[low].Place == p {
		return b[low].Count
	}
	return 0
}

// Size counts all the tokens.
func (b Bag) Size() (size Count) {
	for _, t := range b {
		size = size.plus(t.Count)
	}
	return size
}

// Covers reports whether b has at least the tokens of small.
func (b Bag) Covers(small Bag) bool {
	if len(b) > 8*len(small) {
		return !slices.ContainsFunc(small, func(t Tokens) bool { return b.Of(t.Place) < t.Count })
	}
	for _, t := range small {
		for len(b) > 0 && b[0].Place < t.Place {
			b = b[1:]
		}
		if len(b) == 0 || b[0].Place != t.Place || b[0].Count < t.Count {
			return false
		}
	}
	return true
}

// Plus adds two bags.
func (b Bag) Plus(more Bag) Bag { return b.Exchange(nil, more) }

// Minus takes away as much of a bag as there is.
func (b Bag) Minus(less Bag) Bag { return b.Exchange(less, nil) }

// Join returns the least bag that covers both.
func (b Bag) Join(other Bag) Bag { return b.Exchange(other, other) }

// Exchange is Minus and then Plus.
func (b Bag) Exchange(less, more Bag) Bag {
	result := make(Bag, 0, len(b)+len(more))
	for _, t := range b {
		for len(more) > 0 && more[0].Place < t.Place {
			result, more = append(result, more[0]), more[1:]
		}
		for len(less) > 0 && less[0].Place < t.Place {
			less = less[1:]
		}
		if len(less) > 0 && less[0].Place == t.Place {
			t.Count = t.Count.minus(less[0].Count)
		}
		if len(more) > 0 && more[0].Place == t.Place {
			t.Count, more = t.Count.plus(more[0].Count), more[1:]
		}
		if t.Count > 0 {
			result = append(result, t)
		}
	}
	return append(result, more...)
}

// Without returns the tokens outside some places. It shares b's memory if that is all of them.
func (b Bag) Without(dropped func(Place) bool) Bag {
	isDropped := func(t Tokens) bool { return dropped(t.Place) }
	if !slices.ContainsFunc(b, isDropped) {
		return b
	}
	return slices.DeleteFunc(slices.Clone(b), isDropped)
}
