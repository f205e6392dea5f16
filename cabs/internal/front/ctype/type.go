// Package ctype has C's types as gcc has them on x86 Linux: their sizes, their layout, and the rules that relate them.
// It is the one source of types for the parser and for lowering.
package ctype

import (
	"fmt"
	"strings"
)

// Kind is the class of a type.
type Kind uint8

// The kinds of types.
const (
	Void     Kind = iota
	Integer       // _Bool, characters and enums too
	Floating      // complex types too
	Vector
	Pointer
	Array
	Function
	Struct
	Union
)

// Qualifiers is a set of them.
type Qualifiers uint8

// The qualifiers.
const (
	Const Qualifiers = 1 << iota
	Volatile
	Restrict
	Atomic
)

// Type is immutable, but a struct or union becomes complete through its Record.
type Type struct {
	Kind Kind
	// Qualifiers of an array are on its elements.
	Qualifiers Qualifiers

	// Width and Signed describe an integer or a pointer. _Bool has one bit.
	Width  int
	Signed bool

	// Elem is what a pointer points to, an element, a function's result, or the parts of a complex number.
	Elem *Type
	// Length of an array is Unknown if it is not given, or if Extent has it.
	Length int64
	Extent *Extent

	Params               []*Type
	Variadic, Prototyped bool

	// Record is the identity of a struct, a union or an enum.
	Record *Record

	name        string // tells arithmetic types apart
	rank        int
	size, align int64
	aligned     int64 // by an attribute of a typedef, or 0
}

// Unknown is the Length of an array that has no constant one.
const Unknown = -1

// Extent stands for the length of a variable-length array, which is known when its declaration has run.
type Extent struct{ Name string }

// IsBool reports whether t is _Bool.
func (t *Type) IsBool() bool { return t.Kind == Integer && t.name == Bool.name }

// IsArithmetic reports whether t is an integer or floating type.
func (t *Type) IsArithmetic() bool { return t.Kind == Integer || t.Kind == Floating }

// IsScalar reports whether t is an arithmetic type or a pointer.
func (t *Type) IsScalar() bool { return t.IsArithmetic() || t.Kind == Pointer }

// IsWord reports whether t is a pointer or an integer of at most 64 bits, which is what sapa computes with.
func (t *Type) IsWord() bool { return t.Kind == Pointer || t.Kind == Integer && t.Width <= 64 }

// IsRecord reports whether t is a struct or a union.
func (t *Type) IsRecord() bool { return t.Kind == Struct || t.Kind == Union }

// Is reports whether t, or each of its elements, has a qualifier.
func (t *Type) Is(q Qualifiers) bool { return t.Innermost().Qualifiers&q != 0 }

// Innermost returns t without the arrays around it.
func (t *Type) Innermost() *Type {
	for t.Kind == Array {
		t = t.Elem
	}
	return t
}

// IsComplete reports whether an object can have the type.
func (t *Type) IsComplete() bool {
	switch t.Kind {
	case Void, Function:
		return false
	case Array:
		return t.Length != Unknown || t.Extent != nil
	case Struct, Union:
		return t.Record.Complete
	}
	return true
}

// IsVariable reports whether the size of t is known only at run time.
func (t *Type) IsVariable() bool {
	return t.Kind == Array && (t.Extent != nil || t.Elem.IsVariable())
}

// Size is for a type that is not variable. GNU C gives void and functions one byte.
func (t *Type) Size() int64 {
	if t.IsRecord() {
		return t.Record.size
	}
	return t.size
}

// Align returns the alignment of a member of the type, which _Alignof gives.
func (t *Type) Align() int64 {
	align := t.align
	switch {
	case t.aligned != 0:
		return t.aligned
	case t.Kind == Array:
		return t.Elem.Align()
	case t.IsRecord():
		align = max(t.Record.align, 1)
	}
	if size := t.Size(); t.Is(Atomic) && size <= 16 && size&(size-1) == 0 {
		return max(align, size)
	}
	return align
}

// PreferredAlign returns the alignment of a variable, which __alignof__ gives. It differs for long long and double in ILP32.
func (t *Type) PreferredAlign() int64 {
	switch {
	case t.aligned != 0:
	case t.Kind == Array || t.Kind == Floating && t.Elem != nil:
		return max(t.Align(), t.Elem.PreferredAlign())
	case t.IsArithmetic() && t.size == 8:
		return 8
	}
	return t.Align()
}

// Qualified returns t with more qualifiers.
func (t *Type) Qualified(q Qualifiers) *Type {
	if t.Qualifiers|q == t.Qualifiers || t.Kind == Function {
		return t
	}
	qualified := *t
	if t.Kind == Array {
		qualified.Elem = t.Elem.Qualified(q)
	} else {
		qualified.Qualifiers |= q
	}
	return &qualified
}

// Unqualified returns t without qualifiers.
func (t *Type) Unqualified() *Type {
	if t.Innermost().Qualifiers == 0 {
		return t
	}
	plain := *t
	plain.Qualifiers = 0
	if t.Kind == Array {
		plain.Elem = t.Elem.Unqualified()
	}
	return &plain
}

// Aligned returns t with another alignment.
func (t *Type) Aligned(align int64) *Type {
	aligned := *t
	aligned.aligned = align
	return &aligned
}

// ArrayOf returns the type of an array, whose length may be Unknown.
func ArrayOf(elem *Type, length int64) *Type {
	return &Type{Kind: Array, Elem: elem, Length: length, size: max(length, 0) * elem.Size()}
}

// VariableArrayOf returns the type of a variable-length array.
func VariableArrayOf(elem *Type, length *Extent) *Type {
	return &Type{Kind: Array, Elem: elem, Length: Unknown, Extent: length}
}

// FunctionOf returns the type of a function with a prototype.
func FunctionOf(result *Type, params ...*Type) *Type {
	return &Type{Kind: Function, Elem: result, Params: params, Prototyped: true, size: 1, align: 1}
}

// Unprototyped returns the type of a function that is declared with ().
func Unprototyped(result *Type) *Type {
	t := FunctionOf(result)
	t.Prototyped = false
	return t
}

// VectorOf returns one of gcc's vector types, which can be declared and measured only.
func VectorOf(elem *Type, size int64) *Type {
	const largestAlign = 16
	return &Type{Kind: Vector, Elem: elem, name: fmt.Sprintf("vector of %d bytes of %v", size, elem), size: size, align: min(size, largestAlign)}
}

func (t *Type) String() string {
	name := t.name
	switch {
	case t.Kind == Pointer:
		return strings.Replace(t.Elem.String()+" *", "* *", "**", 1)
	case t.Kind == Array:
		return "array of " + t.Elem.String()
	case t.Kind == Function:
		return "function returning " + t.Elem.String()
	case t.Record != nil:
		name = strings.TrimSpace(t.Record.Keyword + " " + t.Record.Tag)
	}
	if t.Is(Const) {
		return "const " + name
	}
	return name
}
