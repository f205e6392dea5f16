package vm

import "bboom/cabs/internal/logic/term"

// Value is a number, a term over symbols, or an array. The zero value is the number 0, which is also false.
type Value struct {
	Bits  uint64
	Term  *term.Term // never a constant
	Array *Array
}

// ValueOf returns the value that a term over symbols stands for.
func ValueOf(t *term.Term) Value {
	switch {
	case t.IsConst():
		return Value{Bits: t.Uint()}
	case t.Sort().Array:
		return Value{Array: &Array{unknown: t}}
	}
	return Value{Term: t}
}

// OfSort is AsTerm for a value that may be an array.
func (v Value) OfSort(sort term.Sort) *term.Term {
	if v.Array != nil {
		return v.Array.asTerm(sort)
	}
	return v.AsTerm(sort.Width)
}

// AsTerm returns a scalar as a term of a width, which is 0 for a condition.
func (v Value) AsTerm(width int) *term.Term {
	switch {
	case v.Term != nil:
		return v.Term
	case width == 0:
		return term.Truth(v.Bits == 1)
	}
	return term.Const(width, v.Bits)
}

// Equal reports whether two values are written alike.
func (v Value) Equal(other Value) bool {
	return v == other || v.Array != nil && other.Array != nil && v.Array.equal(other.Array)
}

// Rewritten returns the value with f applied to its terms.
func (v Value) Rewritten(f func(*term.Term) *term.Term) Value {
	switch {
	case v.Term != nil:
		return ValueOf(f(v.Term))
	case v.Array != nil:
		return Value{Array: v.Array.rewritten(f)}
	}
	return v
}
