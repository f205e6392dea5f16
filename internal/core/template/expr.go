package template

// Op is the operator of an expression.
type Op uint8

// The operators. And, Or and Xor take any number of operands.
const (
	False Op = iota
	True
	Star // a choice of its own at each evaluation
	Read
	Not
	And
	Or
	Xor
	Ite    // Args[0] ? Args[1] : Args[2]
	Choose // 1 if Args[0], else 0 if Args[1], else either
)

// Ref names one copy of a variable.
type Ref struct {
	Var Var
	// Passive selects a passive thread's copy of a local.
	Passive bool
	// Primed selects the value after the statement. It occurs only in constraints.
	Primed bool
}

// Expr is an immutable Boolean expression.
type Expr struct {
	Op   Op
	Ref  Ref // for Read
	Args []*Expr
}

// Apply builds an expression.
func Apply(op Op, args ...*Expr) *Expr { return &Expr{Op: op, Args: args} }

// Walk calls visit for e and everything below it. A nil expression has nothing to visit.
func (e *Expr) Walk(visit func(*Expr)) {
	if e == nil {
		return
	}
	visit(e)
	for _, arg := range e.Args {
		arg.Walk(visit)
	}
}

// Reads calls visit for each occurrence of a variable.
func (e *Expr) Reads(visit func(Ref)) {
	e.Walk(func(sub *Expr) {
		if sub.Op == Read {
			visit(sub.Ref)
		}
	})
}

// ReadsPassive reports whether e mentions a passive thread.
func (e *Expr) ReadsPassive() (found bool) {
	e.Reads(func(ref Ref) { found = found || ref.Passive })
	return found
}
