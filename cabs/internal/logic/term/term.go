// Package term provides immutable Boolean, bit-vector and array terms.
//
// Terms are hash-consed, so two terms are the same exactly if their pointers
// are equal, and the constructors fold constants and normalise. Operations mean
// what they do in SMT-LIB's QF_ABV, division by zero and long shifts included.
// Everything is safe for concurrent use.
package term

import (
	"cmp"
	"fmt"
	"sync"
	"weak"
)

// Sort is the type of a term.
type Sort struct {
	Width int  // 1 to 64 bits, of the elements if Array; 0 for Bool
	Array bool // a total map from indices
	Wide  bool // those have WideIndexWidth bits, and not IndexWidth
}

// The widths that an array's index may have.
const (
	IndexWidth     = 32
	WideIndexWidth = 64
)

// IndexWidth returns that of an array of the sort.
func (s Sort) IndexWidth() int {
	if s.Wide {
		return WideIndexWidth
	}
	return IndexWidth
}

// Holding returns the sort of the same shape whose scalars have another width.
func (s Sort) Holding(width int) Sort {
	s.Width = width
	return s
}

// Bool is the sort of conditions.
var Bool = Sort{}

// Bits returns the sort of bit-vectors of a width.
func Bits(width int) Sort { return Sort{Width: width} }

// ArrayOf returns the sort of arrays whose elements have a width.
func ArrayOf(width int) Sort { return Sort{Width: width, Array: true} }

// Op is the operator at the root of a term.
type Op uint8

// The operators, with their operands where the name does not tell.
const (
	OpConst Op = iota // a Bool or a bit-vector: see Uint
	OpVar             // of any sort: see Name
	OpNot
	OpAnd
	OpOr
	OpIte // condition, then, else; of any sort but Bool
	OpEq  // of two Bools or two bit-vectors
	OpUlt
	OpSlt
	OpAdd
	OpSub
	OpNeg
	OpMul
	OpUDiv
	OpURem
	OpSDiv
	OpSRem
	OpBitNot
	OpBitAnd
	OpBitOr
	OpBitXor
	OpShl // both operands of a shift have one width
	OpLShr
	OpAShr
	OpZeroExt // the three resize their operand to the term's own width
	OpSignExt
	OpTrunc
	OpSelect     // array, index; the array is always a variable
	OpStore      // array, index, element
	OpConstArray // the element at every index
)

// Term is a node of a term. The zero value is not a term.
type Term struct {
	op     Op
	arity  uint8
	signed bool
	sort   Sort
	bits   uint64
	name   string
	args   [3]*Term
	serial uint64 // identifies the term in the keys of its parents
	hash   uint64 // of the structure alone, so that order is the same in every run
	size   int
}

// Op returns the operator at the root.
func (t *Term) Op() Op { return t.op }

// Sort returns the term's sort.
func (t *Term) Sort() Sort { return t.sort }

// Width is short for Sort().Width.
func (t *Term) Width() int { return t.sort.Width }

// Args returns the operands, which the caller must not change.
func (t *Term) Args() []*Term { return t.args[:t.arity:t.arity] }

// Arg returns one operand.
func (t *Term) Arg(i int) *Term { return t.args[i] }

// Name returns a variable's name.
func (t *Term) Name() string { return t.name }

// Signed reports whether a variable is shown as a signed number.
func (t *Term) Signed() bool { return t.signed }

// IsConst reports whether t is a Bool or bit-vector constant.
func (t *Term) IsConst() bool { return t.op == OpConst }

// Uint returns a constant's bits; True is 1.
func (t *Term) Uint() uint64 { return t.bits }

// Int returns a bit-vector constant as a signed number.
func (t *Term) Int() int64 { return ToSigned(t.bits, t.sort.Width) }

// Size counts the nodes of t as a tree, up to about a billion.
func (t *Term) Size() int { return t.size }

const maxSize = 1 << 29

// The Bool constants.
var (
	False = intern(Term{op: OpConst})
	True  = intern(Term{op: OpConst, bits: 1})
)

// Truth returns True or False.
func Truth(b bool) *Term {
	if b {
		return True
	}
	return False
}

// Const returns the low bits of a value as a bit-vector.
func Const(width int, value uint64) *Term {
	return intern(Term{op: OpConst, sort: Bits(width), bits: value & Mask(width)})
}

// Var returns the variable of a name and sort. Signed affects only how it is
// printed, but is part of its identity.
func Var(name string, sort Sort, signed bool) *Term {
	return intern(Term{op: OpVar, sort: sort, name: name, signed: signed})
}

// Renamed returns a variable like t under another name: a thread's copy, say.
func (t *Term) Renamed(name string) *Term { return Var(name, t.sort, t.signed) }

// Mask returns the largest unsigned value of a width.
func Mask(width int) uint64 { return ^uint64(0) >> (64 - width) }

// ToSigned reads the low bits of a value in two's complement.
func ToSigned(value uint64, width int) int64 { return int64(value<<(64-width)) >> (64 - width) }

// Compare orders terms, alike in every run: small ones first, constants last.
func Compare(a, b *Term) int {
	switch {
	case a == b:
		return 0
	case a.IsConst() && !b.IsConst():
		return 1
	case b.IsConst() && !a.IsConst():
		return -1
	}
	return cmp.Or(cmp.Compare(a.size, b.size), cmp.Compare(a.name, b.name), cmp.Compare(a.bits, b.bits),
		cmp.Compare(a.hash, b.hash), cmp.Compare(a.serial, b.serial))
}

func ordered(a, b *Term) (*Term, *Term) {
	if Compare(a, b) > 0 {
		return b, a
	}
	return a, b
}

func node(op Op, sort Sort, args ...*Term) *Term {
	t := Term{op: op, sort: sort, arity: uint8(len(args))}
	copy(t.args[:], args)
	return intern(t)
}

func mustMatch(a, b *Term) {
	if a.sort != b.sort {
		panic(fmt.Sprintf("term: %v and %v have the sorts %v and %v", a, b, a.sort, b.sort))
	}
}

type key struct {
	args                [3]uint64
	bits                uint64
	name                string
	op                  Op
	width               uint8
	array, wide, signed bool
}

const minSweep = 1 << 16

// The table holds terms weakly, so that a long-lived process forgets old programs.
var table = struct {
	sync.Mutex
	terms   map[key]weak.Pointer[Term]
	serial  uint64
	sweepAt int
}{terms: map[key]weak.Pointer[Term]{}, sweepAt: minSweep}

func intern(shape Term) *Term {
	k := key{bits: shape.bits, name: shape.name, op: shape.op,
		width: uint8(shape.sort.Width), array: shape.sort.Array, wide: shape.sort.Wide, signed: shape.signed}
	for i := range shape.arity {
		k.args[i] = shape.args[i].serial
	}
	table.Lock()
	defer table.Unlock()
	if t := table.terms[k].Value(); t != nil {
		return t
	}
	if len(table.terms) >= table.sweepAt {
		sweep()
	}
	table.serial++
	t := new(Term)
	*t = shape
	t.serial = table.serial
	t.measure()
	table.terms[k] = weak.Make(t)
	return t
}

func sweep() {
	for k, t := range table.terms {
		if t.Value() == nil {
			delete(table.terms, k)
		}
	}
	table.sweepAt = max(minSweep, 2*len(table.terms))
}

func (t *Term) measure() {
	mix := func(v uint64) {
		t.hash = (t.hash ^ v) * 0x9e3779b97f4a7c15
		t.hash ^= t.hash >> 29
	}
	mix(uint64(t.op)<<8 | uint64(t.sort.Width))
	mix(t.bits)
	for _, r := range t.name {
		mix(uint64(r))
	}
	t.size = 1
	for _, a := range t.Args() {
		mix(a.hash)
		t.size = min(maxSize, t.size+a.size)
	}
}
