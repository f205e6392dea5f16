package syntax

// precedence is higher for operators that bind more tightly.
type precedence uint8

type infix struct {
	Operator
	level      precedence
	rightAssoc bool
}

type infixTable map[string]infix

var (
	broadcastInfixes = infixTable{
		"*":   {Operator: Times, level: 11},
		"/":   {Operator: Over, level: 11},
		"%":   {Operator: Modulo, level: 11},
		"+":   {Operator: Plus, level: 10},
		"-":   {Operator: Minus, level: 10},
		"<":   {Operator: Less, level: 9},
		"<=":  {Operator: AtMost, level: 9},
		">":   {Operator: Greater, level: 9},
		">=":  {Operator: AtLeast, level: 9},
		"==":  {Operator: Equal, level: 8},
		"!=":  {Operator: Unequal, level: 8},
		"&":   {Operator: And, level: 7},
		"^":   {Operator: Xor, level: 6},
		"|":   {Operator: Or, level: 5},
		"&&":  {Operator: AndThen, level: 4},
		"||":  {Operator: OrElse, level: 3},
		"->":  {Operator: Implies, level: 2, rightAssoc: true},
		"<->": {Operator: Iff, level: 1},
	}
	cproverInfixes = infixTable{
		"&":   {Operator: And, level: 4},
		"&&":  {Operator: And, level: 4},
		"|":   {Operator: Or, level: 3},
		"||":  {Operator: Or, level: 3},
		"^":   {Operator: Xor, level: 2},
		"=>":  {Operator: Implies, level: 1, rightAssoc: true},
		"->":  {Operator: Implies, level: 1, rightAssoc: true},
		"=":   {Operator: Iff, level: 1, rightAssoc: true},
		"==":  {Operator: Iff, level: 1, rightAssoc: true},
		"<->": {Operator: Iff, level: 1, rightAssoc: true},
		"!=":  {Operator: Xor, level: 1, rightAssoc: true},
	}
	getafixInfixes = infixTable{
		"=":   {Operator: Iff, level: 5},
		"==":  {Operator: Iff, level: 5},
		"!=":  {Operator: Xor, level: 5},
		"&":   {Operator: And, level: 4},
		"&&":  {Operator: And, level: 4},
		"^":   {Operator: Xor, level: 3},
		"|":   {Operator: Or, level: 2},
		"||":  {Operator: Or, level: 2},
		"=>":  {Operator: Implies, level: 1, rightAssoc: true},
		"->":  {Operator: Implies, level: 1, rightAssoc: true},
		"<->": {Operator: Iff, level: 1, rightAssoc: true},
	}
)

// infixesOf returns the operators of a dialect, which only Getafix's reading changes.
func infixesOf(dialect Dialect, reading Reading) infixTable {
	switch {
	case dialect == Broadcast:
		return broadcastInfixes
	case reading == AsGetafix:
		return getafixInfixes
	}
	return cproverInfixes
}

// String returns the operator as the broadcast dialect spells it.
func (o Operator) String() string {
	for spelling, known := range broadcastInfixes {
		if known.Operator == o {
			return spelling
		}
	}
	return ""
}

// Family returns And, Or or Xor for the operators that are one of those but for negations, and otherwise NoOperator.
// One Infix has operators of one family. Only its first can be Implies, and only its last Iff or Equal.
func (o Operator) Family() Operator {
	switch o {
	case And, AndThen:
		return And
	case Or, OrElse, Implies:
		return Or
	case Xor, Iff, Equal, Unequal:
		return Xor
	}
	return NoOperator
}

// Compares reports whether the operator is one of the six comparisons.
func (o Operator) Compares() bool { return Equal <= o && o <= AtLeast }

// Negates reports whether the operator is the negation of Xor.
func (o Operator) Negates() bool { return o == Iff || o == Equal }
