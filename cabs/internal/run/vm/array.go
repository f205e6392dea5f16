package vm

import (
	"iter"
	"math/big"
	"math/bits"
	"slices"

	"bboom/cabs/internal/logic/term"
)

// Array is a map from indices to scalars that never changes. The indices of its cells
// differ from each other, the symbolic ones too: a store decides that first.
type Array struct {
	fixed *trie  // the cells at numbers
	loose []Cell // the cells at symbolic indices, in the order of those

	// Every other element is that of the term unknown, or without one it is fill.
	unknown *term.Term
	fill    Value

	memo
}

// Cell is an element of an array.
type Cell struct{ Index, Element Value }

// memo is what a Codec has worked out about something that never changes.
type memo struct {
	number  uint32
	symbols *big.Int
}

// Filled returns the array with one element everywhere.
func Filled(element Value) *Array { return &Array{fill: element} }

// At returns the element at an index, if none of the symbolic indices equals it.
func (a *Array) At(index uint64) Value {
	if leaf := a.fixed.find(index); leaf != nil {
		return leaf.element
	}
	return a.background(Value{Bits: index})
}

func (a *Array) background(index Value) Value {
	if a.unknown == nil {
		return a.fill
	}
	return ValueOf(term.Select(a.unknown, index.asIndex(a.unknown.Sort())))
}

func (a *Array) asTerm(sort term.Sort) *term.Term {
	t, element := a.unknown, term.Bits(sort.Width)
	if t == nil {
		t = term.Filled(sort, a.fill.AsTerm(element))
	}
	for c := range a.Cells() {
		t = term.Store(t, c.Index.asIndex(sort), c.Element.AsTerm(element))
	}
	return t
}

// With returns the array with another element at an index that is a cell's, or differs from those of all cells.
func (a *Array) With(index, element Value) *Array {
	b := &Array{fixed: a.fixed, loose: a.loose, unknown: a.unknown, fill: a.fill}
	plain := a.unknown == nil && element == a.fill
	switch {
	case index.Term != nil:
		b.loose = slices.DeleteFunc(slices.Clone(a.loose), func(c Cell) bool { return c.Index == index })
		if !plain {
			b.loose = append(b.loose, Cell{index, element})
			slices.SortFunc(b.loose, func(c, d Cell) int { return term.Compare(c.Index.Term, d.Index.Term) })
		}
	case plain:
		b.fixed = a.fixed.without(index.Bits)
	default:
		b.fixed = a.fixed.with(index.Bits, element)
	}
	return b
}

// Cells yields the elements that have been stored.
func (a *Array) Cells() iter.Seq[Cell] {
	return func(yield func(Cell) bool) {
		if a.fixed.each(yield) {
			slices.Values(a.loose)(yield)
		}
	}
}

func (a *Array) equal(b *Array) bool {
	return a.unknown == b.unknown && a.fill == b.fill && slices.Equal(a.loose, b.loose) && a.fixed.equal(b.fixed)
}

func (a *Array) rewritten(f func(*term.Term) *term.Term) *Array {
	b := &Array{unknown: a.unknown, fill: a.fill.Rewritten(f)}
	for c := range a.Cells() {
		b = b.With(c.Index.Rewritten(f), c.Element.Rewritten(f))
	}
	return b
}

// trie is a Patricia tree, whose shape depends on its keys alone. Nil is the empty one.
type trie struct {
	key       uint64 // of a leaf; of a fork, the bits above bit that its keys share
	bit       uint64 // the highest in which the keys of a fork differ; 0 for a leaf
	low, high *trie
	element   Value
	memo
}

func above(key, bit uint64) uint64 { return key &^ (bit | (bit - 1)) }

func (t *trie) covers(key uint64) bool {
	return t.key == key || t.bit != 0 && t.key == above(key, t.bit)
}

func (t *trie) find(key uint64) *trie {
	for t != nil && t.bit != 0 {
		if key&t.bit == 0 {
			t = t.low
		} else {
			t = t.high
		}
	}
	if t == nil || t.key != key {
		return nil
	}
	return t
}

func (t *trie) with(key uint64, element Value) *trie {
	switch {
	case t == nil || t.bit == 0 && t.key == key:
		return &trie{key: key, element: element}
	case !t.covers(key):
		return join(t, &trie{key: key, element: element})
	case key&t.bit == 0:
		return join(t.low.with(key, element), t.high)
	}
	return join(t.low, t.high.with(key, element))
}

func (t *trie) without(key uint64) *trie {
	switch {
	case t == nil || !t.covers(key):
		return t
	case t.bit == 0:
		return nil
	case key&t.bit == 0:
		return join(t.low.without(key), t.high)
	}
	return join(t.low, t.high.without(key))
}

// join unites two tries of which neither covers the other.
func join(a, b *trie) *trie {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	case a.key > b.key:
		a, b = b, a
	}
	bit := uint64(1) << (bits.Len64(a.key^b.key) - 1)
	return &trie{key: above(a.key, bit), bit: bit, low: a, high: b}
}

func (t *trie) each(yield func(Cell) bool) bool {
	switch {
	case t == nil:
		return true
	case t.bit == 0:
		return yield(Cell{Value{Bits: t.key}, t.element})
	}
	return t.low.each(yield) && t.high.each(yield)
}

func (t *trie) equal(u *trie) bool {
	return t == u || t != nil && u != nil && t.key == u.key && t.bit == u.bit && t.element == u.element &&
		t.low.equal(u.low) && t.high.equal(u.high)
}
