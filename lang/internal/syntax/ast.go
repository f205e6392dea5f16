// Package syntax parses both dialects into one syntax tree.
package syntax

import (
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// Dialect is one of the two surface languages.
type Dialect uint8

// The dialects.
const (
	Broadcast Dialect = iota
	CProver
)

// File is a parsed file. A file in the broadcast dialect has one procedure, main.
type File struct {
	Dialect    Dialect
	Globals    []Decl
	Procedures []*Procedure
	// Warnings are for text that is legal but easy to misread.
	Warnings text.ErrorList
}

// Name is an identifier or a label.
type Name struct {
	Pos  text.Pos
	Text string
}

// Decl declares one variable.
type Decl struct {
	Name
	Shared bool
	// Init is False, True or Star.
	Init template.Op
	// Bare marks "x = 1;" with no keyword of its own, which a student may have meant as a statement.
	Bare bool
}

// Procedure is a procedure with its body.
type Procedure struct {
	Name
	Results int
	Params  []Decl
	Locals  []Decl
	Body    []*Stmt
	End     text.Pos
}

// StmtKind is the kind of a statement.
type StmtKind uint8

// The kinds, each with the fields that it uses.
const (
	Skip    StmtKind = iota
	Assign           // Targets, Values, Cond (the constraint, or nil)
	Call             // Targets, Callee, Values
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
)

// Stmt is a statement.
type Stmt struct {
	Kind StmtKind
	Pos  text.Pos
	// Text is the statement on one line, without labels, comments or blocks.
	Text    string
	Labels  []Name
	Targets []*Expr
	Values  []*Expr
	Cond    *Expr
	Callee  Name
	Gotos   []Name
	Body    []*Stmt
	Else    []*Stmt
	End     text.Pos
}

// Expr is an expression. Implication and equality are already spelt with Not, Or and Xor.
type Expr struct {
	Op   template.Op
	Pos  text.Pos
	Args []*Expr
	// Name and Bracketed are for Read: "x" or "[x]".
	Name      string
	Bracketed bool
	// Primed applies to every variable in the expression.
	Primed bool
	// height counts the operators on the longest path down from here.
	height int32
}
