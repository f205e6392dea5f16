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

// AsTerm returns the value as a term of a sort.
func (v Value) AsTerm(sort term.Sort) *term.Term {
	switch {
	case v.Term != nil:
		return v.Term
	case v.Array != nil:
		return v.Array.asTerm(sort)
	case sort == term.Bool:
		return term.Truth(v.Bits == 1)
	}
	return term.Const(sort.Width, v.Bits)
}

func (v Value) asIndex(array term.Sort) *term.Term { return v.AsTerm(term.Bits(array.IndexWidth())) }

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
