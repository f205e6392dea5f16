package ctree

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctype"
	"bboom/internal/base/text"
)

// Class says what a name stands for.
type Class uint8

// The classes of symbols.
const (
	Automatic Class = iota
	Static
	ThreadLocal
	Function
	Typedef
	Enumerator
)

// LiteralName is that of the symbol of each compound literal.
const LiteralName = "$literal"

// Symbol is what all the declarations of one name say together.
type Symbol struct {
	Name  string
	Pos   cpp.Pos
	Class Class
	Type  *ctype.Type
	// Linked is whether the symbol is that of the whole file, and not one block's.
	Linked bool
	// Defined is whether the file has the variable's storage, or the function's body.
	Defined bool
	// Refusal says why the symbol cannot be used, if that is so.
	Refusal *text.Error

	Init  *Initialiser
	Align int64  // that a variable's declaration asks for, or 0
	Value uint64 // of an enumerator

	Params []*Symbol
	Body   *Stmt
	End    cpp.Pos // of the body
	// NoReturn is what a function's declaration promises.
	NoReturn bool
	// Caution says what was taken for granted of a function that is called with no declaration.
	Caution string
	// LinkName is the name that an asm label or a __builtin_ prefix stands for, or "".
	LinkName string
}

// Target returns the name under which the linker would look for the symbol.
func (s *Symbol) Target() string { return cmp.Or(s.LinkName, s.Name) }

// Initialiser gives a whole object a Value, or else gives some of its Parts one and the rest zero.
// What a later designator overrides is gone. The elements of a range share their expression, which runs once.
type Initialiser struct {
	Value *Expr
	// Parts is by the index of an element, or of a field.
	Parts map[int64]*Initialiser
}

// InOrder yields the parts by their index.
func (i *Initialiser) InOrder() iter.Seq2[int64, *Initialiser] {
	return func(yield func(int64, *Initialiser) bool) {
		for _, index := range slices.Sorted(maps.Keys(i.Parts)) {
			if !yield(index, i.Parts[index]) {
				return
			}
		}
	}
}

// Walk calls visit for all the expressions in an initialiser.
func (i *Initialiser) Walk(visit func(*Expr)) {
	if i == nil {
		return
	}
	i.Value.Walk(visit)
	for _, part := range i.InOrder() {
		part.Walk(visit)
	}
}

// IsZero reports whether all the values are the constant 0.
func (i *Initialiser) IsZero() bool {
	if i.Value != nil {
		value, constant := i.Value.Evaluate()
		return constant && value == 0
	}
	for _, part := range i.Parts {
		if !part.IsZero() {
			return false
		}
	}
	return true
}
