// Package ctree is a C program with its names resolved and its types checked.
//
// Every conversion is a node, so whoever walks the tree needs no rule of C's types. What the parser understands
// but sapa does not model is an Unsupported node or a Symbol's Refusal, which counts only if a thread can reach it.
package ctree

import (
	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctype"
	"bboom/internal/base/text"
)

// ExprKind says what an expression does, and which of its fields count.
type ExprKind uint8

// The expressions that stand for places.
const (
	Variable ExprKind = iota // Symbol: a variable or a function
	Literal                  // Symbol: a compound literal, which is initialised here
	Text                     // Units: a string, with its final zero
	Deref                    // *Args[0]
	Index                    // Args[0][Args[1]], of an array or a pointer
	Member                   // Args[0].Field; Args[0] may be a value
)

// The expressions that stand for values.
const (
	Constant    ExprKind = iota + Member + 1 // Value, if the type is a word
	Read                                     // the value at the place Args[0]
	Address                                  // of the place Args[0], or of its first element
	Convert                                  // Args[0] as Type
	Unary                                    // Op is -, ~ or !
	Binary                                   // arithmetic or a comparison; both operands have one type, unless Op shifts
	Advance                                  // the pointer Args[0], + or - Args[1] elements
	Distance                                 // between two pointers, in elements
	Logical                                  // Op is && or ||
	Choice                                   // Args[0] ? Args[1] : Args[2], or Args[0] ?: Args[1]
	Comma                                    // all of Args in turn
	Assign                                   // Args[0] = Args[1]
	Update                                   // Args[0] Op= Args[1], computed in Via
	Call                                     // of Symbol with Args, or without one, of the pointer Args[0] with the rest
	Compound                                 // Body, a block, and then Args[0] within it, if there is one
	Measure                                  // Extent is Args[0] from now on
	Length                                   // the value of Extent
	Unsupported                              // Refusal
	Assembly                                 // Refusal, which counts only if a run gets there
)

// Operator is one as C spells it.
type Operator string

// Compares reports whether a binary operator gives a truth value.
func (op Operator) Compares() bool { return op == "==" || op == "!=" || op.Orders() }

// Orders reports whether the operator is <, >, <= or >=.
func (op Operator) Orders() bool { return op == "<" || op == ">" || op == "<=" || op == ">=" }

// Shifts reports whether the operator is << or >>.
func (op Operator) Shifts() bool { return op == "<<" || op == ">>" }

// Expr is an expression.
type Expr struct {
	Kind ExprKind
	Type *ctype.Type
	Pos  cpp.Pos
	Args []*Expr

	Op      Operator
	Via     *ctype.Type
	Postfix bool // an Update gives the old value
	// Value is extended to 64 bits by its sign.
	Value  uint64
	Float  *float64 // of a floating constant that the source spells
	Units  []uint32
	Symbol *Symbol
	Field  *ctype.Field
	Extent *ctype.Extent
	Body   *Stmt

	// Refusal is that of the first Unsupported node at or below this one. If there is one, Type is a guess.
	Refusal *text.Error
	// Effects is whether there is an assignment, a call or a statement at or below this node.
	Effects bool
	// Height is that of the tree, on which its readers recurse.
	Height int
}

// IsPlace reports whether the expression stands for a place in memory, or a function.
func (e *Expr) IsPlace() bool { return e.Kind <= Member }

// AsText returns the string that an expression is, or points to the start of, or else nil.
func (e *Expr) AsText() *Expr {
	for e.Kind == Address || e.Kind == Convert && e.Type.Kind == ctype.Pointer {
		e = e.Args[0]
	}
	if e.Kind != Text {
		return nil
	}
	return e
}

// Walk calls visit for an expression and all below it, those in statements and initialisers too.
func (e *Expr) Walk(visit func(*Expr)) {
	if e == nil {
		return
	}
	visit(e)
	if e.Kind == Literal {
		e.Symbol.Init.Walk(visit)
	}
	e.Body.Walk(visit)
	for _, arg := range e.Args {
		arg.Walk(visit)
	}
}

// Bytes returns a Text without its final zero, a byte for each unit.
func (e *Expr) Bytes() string {
	bytes := make([]byte, len(e.Units)-1)
	for i := range bytes {
		bytes[i] = byte(e.Units[i])
	}
	return string(bytes)
}
