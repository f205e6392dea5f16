package template

import (
	"slices"
	"strconv"
)

// Value is an integer, the index of one of an enum's names, or a Boolean as 0 or 1.
type Value int32

// Truth returns a Boolean as a value.
func Truth(holds bool) Value {
	if holds {
		return 1
	}
	return 0
}

// Range is the values from Min to Max, both included.
type Range struct{ Min, Max Value }

// Only returns the range of one value.
func Only(v Value) Range { return Range{v, v} }

// Has reports whether v is in the range.
func (r Range) Has(v Value) bool { return r.Min <= v && v <= r.Max }

// Size counts the values.
func (r Range) Size() int { return int(r.Max) - int(r.Min) + 1 }

// TypeKind is the kind of a type.
type TypeKind uint8

// The kinds of type.
const (
	Bool TypeKind = iota
	Int
	Enum
)

// Type is a finite set of values.
type Type struct {
	Kind TypeKind
	Range
	// Name is that of an enum.
	Name string
	// Names spells the values, counted from 0. Without it they are written as numbers.
	Names []string
}

// The Boolean type, as each of the two ways to write it shows its values.
var (
	Bit     = &Type{Kind: Bool, Range: Range{0, 1}}
	Boolean = &Type{Kind: Bool, Range: Range{0, 1}, Names: []string{"false", "true"}}
)

// Show writes a value as the source does.
func (t *Type) Show(v Value) string {
	if t.Names != nil {
		return t.Names[v]
	}
	return strconv.Itoa(int(v))
}

// Parse is the inverse of Show.
func (t *Type) Parse(written string) (Value, bool) {
	if t.Names != nil {
		index := slices.Index(t.Names, written)
		return Value(index), index >= 0
	}
	number, err := strconv.ParseInt(written, 10, 32)
	return Value(number), err == nil && t.Has(Value(number))
}

// Var indexes Template.Vars.
type Var int32

// Variable is a declared variable, or one cell of an array.
type Variable struct {
	// Name is unique among the variables of one thread: a local of a procedure other than main is "procedure.name",
	// and a cell is "name[2]".
	Name string
	// Declared is the name as the source has it, without an index.
	Declared string
	// Procedure declares the variable, and is empty at file scope and in a process.
	Procedure string
	// Process has the threads that have this local. In the others it keeps the least value of its type.
	Process ProcessID
	Type    *Type
	// Init has the values with which it can start, unless a Role says otherwise.
	Init Range
	// Length is that of the array, or 0 if this is no cell. An array's cells are neighbours in Vars, in the order of Index.
	Length, Index int
}

// InitExpr returns the initial values as the value of an assignment.
func (v *Variable) InitExpr() *Expr {
	switch {
	case v.Init.Size() > 1:
		return Apply(Star)
	case v.Type.Kind != Bool:
		return Constant(v.Init.Min)
	case v.Init.Min == 1:
		return Apply(True)
	}
	return Apply(False)
}
