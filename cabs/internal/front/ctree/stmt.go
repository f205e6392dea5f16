package ctree

import "bboom/cabs/internal/front/cpp"

// StmtKind says what a statement does, and which of its fields count.
type StmtKind uint8

// The kinds of statements.
const (
	Block    StmtKind = iota // Body, in a scope of its own
	Evaluate                 // Expr, for its effects
	Declare                  // Symbol, an automatic variable, which is initialised here
	If                       // Expr, Body[0], and Body[1] if there is an else
	While                    // Expr if there is one, Body[0], and then Step if there is one
	Do                       // Body[0], and then Expr
	Switch                   // Expr, Body[0]
	Case                     // Low to High, of the type of the switch, before Body[0]
	Default                  // before Body[0]
	Labelled                 // Label before Body[0]
	Goto                     // Label
	Break
	Continue
	Return // Expr if there is one, which has the function's type, or is for its effects if that is void
)

// Stmt is a statement.
type Stmt struct {
	Kind StmtKind
	Pos  cpp.Pos
	Body []*Stmt

	Expr, Step *Expr
	Symbol     *Symbol
	Label      *Label
	Low, High  uint64
}

// Label is the target of a goto.
type Label struct{ Name string }

// AsyncLabel begins the labels of statements that run in new threads. CPROVER lets a function repeat them.
const AsyncLabel = "__CPROVER_ASYNC_"

// Walk calls visit for all the expressions in a statement.
func (s *Stmt) Walk(visit func(*Expr)) {
	if s == nil {
		return
	}
	s.Expr.Walk(visit)
	s.Step.Walk(visit)
	if s.Kind == Declare {
		s.Symbol.Init.Walk(visit)
	}
	for _, inner := range s.Body {
		inner.Walk(visit)
	}
}
