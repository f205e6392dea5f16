// Package syntax parses both dialects into one syntax tree.
package syntax

import (
	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
)

// Dialect is one of the two surface languages.
type Dialect uint8

// The dialects.
const (
	Broadcast Dialect = iota
	CProver
)

// File is a parsed file. A file in the broadcast dialect has either processes or one procedure, main.
type File struct {
	Dialect Dialect
	// Options has, in the CPROVER dialect, the reading that was used.
	Options
	Features
	Constants  []Constant
	Enums      []Enum
	Globals    []Decl
	Macros     []*Macro
	Procedures []*Procedure
	Processes  []*Process
	Properties []Property
	// Warnings are for text that is legal but easy to misread.
	Warnings text.ErrorList
}

// Name is an identifier or a label.
type Name struct {
	Pos  text.Pos
	Text string
}

// Constant names an integer.
type Constant struct {
	Name
	Value *Expr
}

// Enum declares a type and its values.
type Enum struct {
	Name
	Values []Name
}

// Type is "int(Min..Max)" or, without bounds, the name of an enum.
type Type struct {
	Name
	Min, Max *Expr
}

// Decl declares one variable or array.
type Decl struct {
	Name
	Shared bool
	// Type is nil for a Boolean, and Length for what is no array.
	Type   *Type
	Length *Expr
	Init   *Expr
	// Bare marks "x = 1;" with no keyword of its own, which a student may have meant as a statement.
	Bare bool
}

// Macro is a macro with its body.
type Macro struct {
	Name
	Params []Name
	Body   []*Stmt
}

// Procedure is a procedure with its body.
type Procedure struct {
	Name
	Results    int
	Params     []Decl
	Locals     []Decl
	Body       []*Stmt
	Begin, End text.Pos
}

// Process is a process with its body.
type Process struct {
	Name
	// Copies is nil for one copy without brackets, and for any number.
	Copies *Expr
	Any    bool
	Locals []Decl
	Body   []*Stmt
}

// Property is "invariant Holds" or, if To is set, "progress Holds leadsto To".
type Property struct {
	Pos       text.Pos
	Text      string
	Holds, To *Expr
}

// StmtKind is the kind of a statement.
type StmtKind uint8

// The kinds, each with the fields that it uses.
const (
	Skip    StmtKind = iota
	Assign           // Targets, Values, Cond (the constraint, or nil), Update
	Call             // Targets, Name, Values
	Return           // Values
	Goto             // Gotos
	Assume           // Cond
	Assert           // Cond
	Enforce          // Cond
	Dead             // Values
	If               // Cond, Body, Else
	While            // Cond, Body
	Atomic           // Body, End
	Start            // Body, which is one statement
	EndThread
	AtomicBegin
	AtomicEnd
	Sync
	Await  // Cond
	Either // Body, which has a Block for each branch
	For    // Name, Values (the two bounds), Body
	Break
	Block  // Body
	Expand // a macro's call: Name, Values, Arguments
)

// Stmt is a statement.
type Stmt struct {
	Kind StmtKind
	// Update is Plus for "+=" and "++", Minus for "-=" and "--", and otherwise NoOperator.
	Update Operator
	Pos    text.Pos
	// Text is the statement on one line, without labels, comments or blocks.
	Text    string
	Labels  []Name
	Targets []*Expr
	Values  []*Expr
	Cond    *Expr
	Name    Name
	// Arguments has the text of each of Values.
	Arguments []string
	Gotos     []Name
	Body      []*Stmt
	Else      []*Stmt
	End       text.Pos
	// tokens are those of an atomic block.
	tokens []lexer.Token
}

// Whole returns an atomic block with its body, on one line.
func (s *Stmt) Whole() string { return oneLine(s.tokens) }

// ExprKind is the kind of an expression.
type ExprKind uint8

// The kinds, each with the fields that it uses.
const (
	Truth   ExprKind = iota // Number: true or false
	Bit                     // Number: 0 or 1, which is a Boolean or an integer
	Integer                 // Number
	Star
	Read   // Name, Bracketed, and in Args the index, if there is one
	Not    // Args
	Negate // Args
	Infix  // Args, which are combined from the left, each by its Joint
	Ite    // Args
	Choose // Args
	Count  // Args
	At     // Name
	Forall // Name, and in Args the two bounds and the body
	Exists // likewise
	List   // Args: the initial values of an array
)

// Operator is an infix operator.
type Operator uint8

// The operators. AndThen, OrElse and Implies evaluate their right operand only if they need it.
const (
	NoOperator Operator = iota
	And
	AndThen
	Or
	OrElse
	Implies
	Xor
	Iff
	Equal
	Unequal
	Less
	AtMost
	Greater
	AtLeast
	Plus
	Minus
	Times
	Over
	Modulo
)

// Expr is an expression.
type Expr struct {
	Kind ExprKind
	// Joint is the operator to the left of an operand of Infix.
	Joint Operator
	// Bracketed tells "[x]" from "x".
	Bracketed bool
	// Primed applies to every variable in the expression.
	Primed bool
	// height counts the operators on the longest path down from here.
	height int32
	// takes is the family of the operators that can add an operand to this Infix.
	takes  Operator
	Number int32
	Pos    text.Pos
	Name   string
	Args   []*Expr
}

// IsName reports whether the expression is a name and nothing more.
func (e *Expr) IsName() bool { return e.Kind == Read && !e.Bracketed && !e.Primed && e.Args == nil }
