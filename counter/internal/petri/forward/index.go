package forward

import (
	"math/bits"

	"bboom/counter/internal/petri"
)

// level sorts counts roughly: small ones are apart, larger ones go by powers of two, and Many is above them all.
type level int

const topLevel level = 12

func levelOf(c petri.Count) level {
	switch {
	case c == petri.Many:
		return topLevel
	case c <= 8:
		return level(c - 1)
	}
	return min(level(4+bits.Len32(uint32(c-1))), topLevel-1)
}

// block is 64 bags, with a bit for each.
type block struct {
	number int32
	bags   uint64
}

// index finds the bags that may cover a given one, 64 at a time.
type index struct {
	// reaching has, for each place and level, the blocks in which some bag has at least that level there.
	reaching [][topLevel + 1][]block
	lists    [][]block
}

func newIndex(places int) index { return index{reaching: make([][topLevel + 1][]block, places)} }

// add notes a bag. Serials must rise.
func (x *index) add(serial int, b petri.Bag) {
	number := int32(serial / 64)
	for _, t := range b {
		for l := range levelOf(t.Count) + 1 {
			list := &x.reaching[t.Place][l]
			if len(*list) == 0 || (*list)[len(*list)-1].number != number {
				*list = append(*list, block{number: number})
			}
			(*list)[len(*list)-1].bags |= 1 << (serial % 64)
		}
	}
}

// scan visits the bags that have the levels of one that is not empty, newest first, until visit returns false.
// It stops at the block of the oldest serial, and returns its work.
func (x *index) scan(b petri.Bag, oldest int, visit func(serial int) bool) (work int) {
	if len(b) == 0 {
		return 0
	}
	lists := x.lists[:0]
	for _, t := range b {
		lists = append(lists, x.reaching[t.Place][levelOf(t.Count)])
		if last := len(lists) - 1; len(lists[last]) < len(lists[0]) {
			lists[0], lists[last] = lists[last], lists[0]
		}
	}
	x.lists = lists
	looks := len(b)
	for i := len(lists[0]) - 1; i >= 0 && int(lists[0][i].number) >= oldest/64; i-- {
		common := lists[0][i]
		for j := 1; j < len(lists) && common.bags != 0; j++ {
			looks++
			common.bags &= seek(&lists[j], common.number)
			if common.bags == 0 && j > 1 { // a list that rules out one block is likely to rule out the next
				lists[j], lists[j/2] = lists[j/2], lists[j]
			}
		}
		for ; common.bags != 0; common.bags &= common.bags - 1 {
			looks += 4 + len(b)/2
			if !visit(64*int(common.number) + bits.TrailingZeros64(common.bags)) {
				return looks / 64
			}
		}
	}
	return looks / 64
}

// seek cuts a list down to the blocks up to a number, and returns the bags of that one.
func seek(list *[]block, number int32) uint64 {
	blocks := *list
	blocks = blocks[:min(len(blocks), int(number)+1)]
	for len(blocks) > 0 && blocks[len(blocks)-1].number > number {
		blocks = blocks[:len(blocks)-1]
	}
	*list = blocks
	if len(blocks) == 0 || blocks[len(blocks)-1].number != number {
		return 0
	}
	return blocks[len(blocks)-1].bags
}
