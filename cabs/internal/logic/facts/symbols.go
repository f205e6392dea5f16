package facts

import (
	"fmt"
	"math/big"

	"bboom/cabs/internal/logic/term"
)

// NoSymbols is the empty set of symbols. Such a set has a bit for each, and never changes.
var NoSymbols = new(big.Int)

// Union unites sets of symbols.
func Union(sets ...*big.Int) *big.Int {
	all := NoSymbols
	for _, s := range sets {
		switch {
		case within(s, all):
		case within(all, s):
			all = s
		default:
			all = new(big.Int).Or(all, s)
		}
	}
	return all
}

// Except returns the symbols of one set that are not in another.
func Except(a, b *big.Int) *big.Int { return new(big.Int).AndNot(a, b) }

// Meet reports whether two sets have a symbol in common.
func Meet(a, b *big.Int) bool {
	x, y := a.Bits(), b.Bits()
	for i := range min(len(x), len(y)) {
		if x[i]&y[i] != 0 {
			return true
		}
	}
	return false
}

func within(a, b *big.Int) bool {
	x, y := a.Bits(), b.Bits()
	if len(x) > len(y) {
		return false
	}
	for i := range x {
		if x[i]&^y[i] != 0 {
			return false
		}
	}
	return true
}

// Fresh returns a symbol for a value of an input: the first of that input's that is not in use.
// Using names again lets a state be recognised when it comes again.
func (b *Book) Fresh(input *term.Term, inUse *big.Int) *term.Term {
	for _, s := range b.named[input] {
		if inUse.Bit(s.bit) == 0 {
			return s.term
		}
	}
	s := symbol{input.Renamed(fmt.Sprintf("%s!%d", input.Name(), b.symbolCount)), b.symbolCount}
	b.symbolCount++
	b.named[input], b.symbols[s.term] = append(b.named[input], s), new(big.Int).SetBit(NoSymbols, s.bit, 1)
	if input.Sort().Array {
		b.Arrays = Union(b.Arrays, b.symbols[s.term])
	}
	return s.term
}

type symbol struct {
	term *term.Term
	bit  int
}

// Symbols returns those of a term, all of whose variables came from Fresh.
func (b *Book) Symbols(t *term.Term) *big.Int {
	set := b.symbols[t]
	if set == nil {
		set = NoSymbols
		for _, a := range t.Args() {
			set = Union(set, b.Symbols(a))
		}
		b.symbols[t] = set
	}
	return set
}

// Number returns a number that stands for a term.
func (b *Book) Number(t *term.Term) uint32 {
	n, known := b.numbers[t]
	if !known {
		n, b.terms = uint32(len(b.terms)), append(b.terms, t)
		b.numbers[t] = n
	}
	return n
}

// Term undoes Number.
func (b *Book) Term(number uint32) *term.Term { return b.terms[number] }
