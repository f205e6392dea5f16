package cpp

import (
	"cmp"
	"math"
)

// Precedence returns how tightly a binary operator binds, from 1 for || up, and 0 for any other token.
func (t Token) Precedence() int {
	if t.Kind != Punctuator {
		return 0
	}
	return precedences[t.Text]
}

var precedences = map[string]int{
	"||": 1, "&&": 2, "|": 3, "^": 4, "&": 5, "==": 6, "!=": 6, "<": 7, ">": 7, "<=": 7, ">=": 7,
	"<<": 8, ">>": 8, "+": 9, "-": 9, "*": 10, "/": 10, "%": 10,
}

// operand is an intmax_t or a uintmax_t.
type operand struct {
	bits     uint64
	unsigned bool
	// undefined is the operator that divided by zero, which matters only if the value is used.
	undefined *Token
}

func fromTruth(holds bool) operand {
	if holds {
		return operand{bits: 1}
	}
	return operand{}
}

// evaluator computes the expression of an #if.
type evaluator struct {
	at     Pos
	tokens []Token
	depth  int
}

func evaluate(at Pos, tokens []Token) bool {
	e := &evaluator{at: at, tokens: tokens}
	v := e.expression()
	if len(e.tokens) > 0 {
		e.unexpected(e.tokens[0])
	}
	if v.undefined != nil {
		v.undefined.Pos.Fail("division by zero in #if")
	}
	return v.bits != 0
}

func (e *evaluator) unexpected(t Token) { t.Pos.Fail("unexpected %v in #if", t) }

func (e *evaluator) next() Token {
	if len(e.tokens) == 0 {
		e.at.Fail("the condition of this #if is not complete")
	}
	t := e.tokens[0]
	e.tokens = e.tokens[1:]
	return t
}

func (e *evaluator) accept(text string) bool {
	found := len(e.tokens) > 0 && e.tokens[0].Is(text)
	if found {
		e.next()
	}
	return found
}

func (e *evaluator) expect(text string) {
	if t := e.next(); !t.Is(text) {
		e.unexpected(t)
	}
}

// nested bounds recursion.
func (e *evaluator) nested(read func() operand) operand {
	e.depth++
	if e.depth > MaxNesting {
		e.at.Fail("the condition of this #if is nested more than %d deep", MaxNesting)
	}
	v := read()
	e.depth--
	return v
}

func (e *evaluator) expression() operand {
	v := e.conditional()
	for e.accept(",") {
		v = e.conditional()
	}
	return v
}

func (e *evaluator) conditional() operand {
	test := e.binary(1)
	if !e.accept("?") {
		return test
	}
	chosen := e.nested(e.expression)
	e.expect(":")
	other := e.nested(e.conditional)
	if test.bits == 0 {
		chosen, other = other, chosen
	}
	return operand{chosen.bits, chosen.unsigned || other.unsigned, cmp.Or(test.undefined, chosen.undefined)}
}

func (e *evaluator) binary(least int) operand {
	v := e.unary()
	for len(e.tokens) > 0 && e.tokens[0].Precedence() >= least {
		op := e.next()
		right := e.binary(op.Precedence() + 1)
		if op.Is("&&") && v.bits == 0 || op.Is("||") && v.bits != 0 {
			right.undefined = nil
		}
		result := apply(op, v, right)
		result.undefined = cmp.Or(v.undefined, right.undefined, result.undefined)
		v = result
	}
	return v
}

func (e *evaluator) unary() operand {
	t := e.next()
	switch t.Kind {
	case Number:
		n := t.Integer()
		return operand{bits: n.Value, unsigned: n.Unsigned || n.Value > math.MaxInt64}
	case Character:
		return operand{bits: uint64(t.Character()), unsigned: t.Encoding() == UTF16 || t.Encoding() == UTF32}
	case Name:
		return operand{}
	}
	if t.Is("(") {
		v := e.nested(e.expression)
		e.expect(")")
		return v
	}
	if !t.Is("+") && !t.Is("-") && !t.Is("~") && !t.Is("!") {
		e.unexpected(t)
	}
	v := e.nested(e.unary)
	switch t.Text {
	case "-":
		v.bits = -v.bits
	case "~":
		v.bits = ^v.bits
	case "!":
		v.bits, v.unsigned = fromTruth(v.bits == 0).bits, false
	}
	return v
}

func apply(op Token, a, b operand) operand {
	unsigned := a.unsigned || b.unsigned
	switch op.Text {
	case "&&":
		return fromTruth(a.bits != 0 && b.bits != 0)
	case "||":
		return fromTruth(a.bits != 0 || b.bits != 0)
	case "<<", ">>":
		unsigned = a.unsigned
		if !b.unsigned && int64(b.bits) < 0 { // gcc shifts the other way
			op.Text, b.bits = map[string]string{"<<": ">>", ">>": "<<"}[op.Text], -b.bits
		}
	case "==", "!=", "<", ">", "<=", ">=":
		bits, _ := Compute(op.Text, a.bits, b.bits, !unsigned)
		return operand{bits: bits}
	}
	bits, defined := Compute(op.Text, a.bits, b.bits, !unsigned)
	if !defined {
		return operand{unsigned: unsigned, undefined: &op}
	}
	return operand{bits: bits, unsigned: unsigned}
}

// Compute applies a binary operator, other than && and ||, to numbers of 64 bits. Division by zero is not defined.
func Compute(op string, a, b uint64, signed bool) (result uint64, defined bool) {
	if b == 0 && (op == "/" || op == "%") {
		return 0, false
	}
	if signed {
		return compute(op, int64(a), int64(b)), true
	}
	return compute(op, a, b), true
}

func compute[N int64 | uint64](op string, a, b N) uint64 {
	switch op {
	case "+":
		return uint64(a + b)
	case "-":
		return uint64(a - b)
	case "*":
		return uint64(a * b)
	case "/":
		return uint64(a / b)
	case "%":
		return uint64(a % b)
	case "&":
		return uint64(a & b)
	case "|":
		return uint64(a | b)
	case "^":
		return uint64(a ^ b)
	case "<<":
		return uint64(a << uint64(b))
	case ">>":
		return uint64(a >> uint64(b))
	}
	return fromTruth(a < b && op[0] == '<' || a > b && op[0] == '>' || a != b && op == "!=" ||
		a == b && (op == "==" || op == "<=" || op == ">=")).bits
}
