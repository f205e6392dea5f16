// Package facts keeps what the paths of a symbolic search have assumed of their symbols.
// The same few questions come up in millions of states, so sets of facts are unique, and every answer is kept.
package facts

import (
	"encoding/binary"
	"math/big"
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
)

// Set is some conditions that can hold together, as far as the solver could tell.
type Set struct {
	ID      int
	Symbols *big.Int
	// Pinned are the symbols that have one value left.
	Pinned *big.Int

	conditions []*term.Term
	splits     map[*term.Term][2]*Set
	values     map[*term.Term][]uint64
	unpin      func(*term.Term) *term.Term
	unpinned   *Set
}

// Book holds sets and symbols.
type Book struct {
	Sets      []*Set   // by ID; the first is empty
	Questions int      // put to the solver so far
	Arrays    *big.Int // the symbols that are
	Unsure    bool     // it has left one open, so a set may be impossible

	solver   *smt.Solver
	recent   *big.Int // the symbols of the solver's circuit
	builtAt  int      // the question with which it was begun
	evidence map[*term.Term]evidence
	examples []*example // the latest

	sets  map[string]*Set
	bytes int

	named       map[*term.Term][]symbol
	symbolCount int
	symbols     map[*term.Term]*big.Int
	numbers     map[*term.Term]uint32
	terms       []*term.Term
}

// NewBook returns an empty book.
func NewBook(solver *smt.Solver) *Book {
	b := &Book{
		Arrays: NoSymbols, solver: solver, evidence: map[*term.Term]evidence{}, recent: NoSymbols, sets: map[string]*Set{},
		named: map[*term.Term][]symbol{}, symbols: map[*term.Term]*big.Int{}, numbers: map[*term.Term]uint32{},
	}
	b.set(nil)
	return b
}

// Bytes estimates the memory that the book holds.
func (b *Book) Bytes() int {
	const perTerm = 400
	return b.bytes + (perTerm+b.symbolCount/8)*len(b.symbols)
}

func (b *Book) set(conditions []*term.Term) *Set {
	conditions = slices.DeleteFunc(slices.Clone(conditions), func(c *term.Term) bool { return c == term.True })
	slices.SortFunc(conditions, term.Compare)
	conditions = slices.Compact(conditions)
	var key []byte
	for _, c := range conditions {
		key = binary.AppendUvarint(key, uint64(b.Number(c)))
	}
	if s := b.sets[string(key)]; s != nil {
		return s
	}
	s := &Set{ID: len(b.Sets), Symbols: NoSymbols, Pinned: NoSymbols, conditions: conditions}
	for _, c := range conditions {
		s.Symbols = Union(s.Symbols, b.Symbols(c))
		if pins(c) {
			s.Pinned = Union(s.Pinned, b.Symbols(c))
		}
	}
	const perSet, perCondition = 600, 12
	b.sets[string(key)], b.Sets, b.bytes = s, append(b.Sets, s), b.bytes+perSet+perCondition*len(conditions)
	return s
}

func pins(c *term.Term) bool {
	return c.Op() == term.OpEq && c.Arg(0).Op() == term.OpVar && c.Arg(1).IsConst()
}

// Assume adds conditions that are known to be possible.
func (b *Book) Assume(s *Set, conditions ...*term.Term) *Set {
	return b.set(slices.Concat(s.conditions, conditions))
}

// Unpin returns the function that puts in the values of pinned symbols, and what is then left of a set.
func (b *Book) Unpin(s *Set) (substitute func(*term.Term) *term.Term, rest *Set) {
	if s.unpin == nil {
		values := map[*term.Term]*term.Term{}
		for _, c := range s.conditions {
			if pins(c) {
				values[c.Arg(0)] = c.Arg(1)
			}
		}
		s.unpin = term.Rewriter(func(t *term.Term) *term.Term { return values[t] })
		var left []*term.Term
		for _, c := range s.conditions {
			left = append(left, term.Conjuncts(s.unpin(c))...)
		}
		s.unpinned = b.set(left)
	}
	return s.unpin, s.unpinned
}

// About keeps the facts that bear on some symbols, directly or through others. Nothing is lost about those symbols.
func (b *Book) About(s *Set, symbols *big.Int) *Set {
	switch {
	case within(s.Symbols, symbols):
		return s
	case !Meet(s.Symbols, symbols):
		return b.Sets[0]
	}
	near, _ := b.connected(s.conditions, symbols)
	return b.set(near)
}

// Forget drops the facts that mention some symbols.
func (b *Book) Forget(s *Set, symbols *big.Int) *Set {
	if !Meet(s.Symbols, symbols) {
		return s
	}
	return b.set(slices.DeleteFunc(slices.Clone(s.conditions), func(c *term.Term) bool { return Meet(b.Symbols(c), symbols) }))
}

func (b *Book) connected(conditions []*term.Term, symbols *big.Int) (near, far []*term.Term) {
	far = slices.Clone(conditions)
	for before := -1; before != len(near); {
		before = len(near)
		far = slices.DeleteFunc(far, func(c *term.Term) bool {
			bears := Meet(b.Symbols(c), symbols)
			if bears {
				near, symbols = append(near, c), Union(symbols, b.Symbols(c))
			}
			return bears
		})
	}
	return near, far
}
