package template

// Op is the operator of an expression.
type Op uint8

// The operators. And, Or and Xor take any number of operands.
//
// An expression is a Boolean or a number, which its place tells; an enum's values are numbers. Every operator is total:
// what the source calls a failure is listed in [Fault]s, and then the value does not matter.
// No number, and no part of one, lies outside the range of a [Value].
//
// Below Equal, Less or any operator on numbers, and in an index, nothing chooses. The value that a number is assigned
// may choose at its top: there a Star is any value of the target's type, and the condition of an Ite may hold stars.
const (
	False Op = iota
	True
	Star // a choice of its own at each evaluation
	Read
	Not
	And
	Or
	Xor
	Ite    // Args[0] ? Args[1] : Args[2], of Booleans or of numbers
	Choose // 1 if Args[0], else 0 if Args[1], else either

	Equal // of two numbers
	Less
	At     // whether a thread stands in the region Number; Ref.Passive says which thread
	Select // Args[1+Args[0]], where Args[1:] reads each cell of one array; the first cell if the index is outside

	Number // the constant Number
	Add
	Subtract
	Multiply
	Divide // rounds down; 0 if the divisor is
	Modulo // has the sign of the divisor; 0 if that is
	// Count is the number of live threads for which Args[0] holds when each in turn is the passive one.
	// In a statement the active thread is left out. It is an operand of Equal or Less whose other operand has no Count.
	Count
)

// Ref names one copy of a variable.
type Ref struct {
	Var Var
	// Passive selects a passive thread's copy of a local.
	Passive bool
	// Primed selects the value after the statement. It occurs only in constraints.
	Primed bool
}

// Expr is an immutable expression.
type Expr struct {
	Op     Op
	Ref    Ref   // for Read and At
	Number Value // for Number and At
	Args   []*Expr
}

// Apply builds an expression.
func Apply(op Op, args ...*Expr) *Expr { return &Expr{Op: op, Args: args} }

// Constant returns a number as an expression.
func Constant(v Value) *Expr { return &Expr{Op: Number, Number: v} }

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

// Has reports whether an operator occurs in e.
func (e *Expr) Has(op Op) (found bool) {
	e.Walk(func(sub *Expr) { found = found || sub.Op == op })
	return found
}

// ReadsPassive reports whether e mentions a passive thread's variable outside a Count.
func (e *Expr) ReadsPassive() bool {
	if e == nil || e.Op == Count {
		return false
	}
	for _, arg := range e.Args {
		if arg.ReadsPassive() {
			return true
		}
	}
	return e.Op == Read && e.Ref.Passive
}

// Arithmetic applies one of the operators from Add to Modulo.
func Arithmetic(op Op, a, b int64) int64 {
	switch {
	case op == Add:
		return a + b
	case op == Subtract:
		return a - b
	case op == Multiply:
		return a * b
	case b == 0:
		return 0
	}
	quotient := a / b
	if a%b != 0 && (a < 0) != (b < 0) {
		quotient--
	}
	if op == Divide {
		return quotient
	}
	return a - quotient*b
}
