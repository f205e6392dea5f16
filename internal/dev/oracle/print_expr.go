package oracle

import (
	"fmt"
	"strings"
)

// precedence is higher for what binds more tightly.
type precedence uint8

const (
	ternaryLevel precedence = iota
	iffLevel
	impliesLevel
	orElseLevel
	andThenLevel
	orLevel
	xorLevel
	andLevel
	equalityLevel
	orderLevel
	sumLevel
	productLevel
	unaryLevel
)

var infixLevels = map[operator]precedence{
	"<->": iffLevel, "->": impliesLevel, "||": orElseLevel, "&&": andThenLevel, "|": orLevel, "^": xorLevel, "&": andLevel,
	"==": equalityLevel, "!=": equalityLevel, "<": orderLevel, "<=": orderLevel, ">": orderLevel, ">=": orderLevel,
	"+": sumLevel, "-": sumLevel, "*": productLevel, "/": productLevel, "%": productLevel,
}

// String uses as few parentheses as it can, which puts the parser's precedence to the test.
func (e *expr) String() string { return e.within(ternaryLevel, true) }

// within writes e where nothing looser than least may stand. If it is last, no operator follows that a quantifier would swallow.
func (e *expr) within(least precedence, last bool) string {
	level, isInfix := infixLevels[e.op]
	isQuantifier := e.op == forallOp || e.op == existsOp
	switch {
	case isQuantifier && !last, (isInfix || e.op == ternaryOp) && level < least:
		return "(" + e.String() + ")"
	case isQuantifier:
		return fmt.Sprintf("%s %s in %s: %s", e.op, e.name, span(e.operands[0], e.operands[1]), e.operands[2])
	case isInfix:
		left, right := level, level+1
		if e.op == "->" {
			left, right = right, left
		}
		return fmt.Sprintf("%s %s %s", e.operands[0].within(left, false), e.op, e.operands[1].within(right, last))
	}
	switch e.op {
	case numberOp:
		return fmt.Sprint(e.number)
	case starOp:
		return "*"
	case nameOp:
		return e.name + e.subscript()
	case passiveOp:
		if len(e.operands) > 0 && e.operands[0].op == "%" { // so both spellings occur
			return "[" + e.name + e.subscript() + "]"
		}
		return "[" + e.name + "]" + e.subscript()
	case atOp:
		return "at " + e.name
	case notOp, primeOp:
		return string(e.op) + e.operands[0].within(unaryLevel, last)
	case minusOp:
		return strings.Replace("-"+e.operands[0].within(unaryLevel, last), "--", "- -", 1)
	case ternaryOp:
		return fmt.Sprintf("%s ? %s : %s", e.operands[0].within(iffLevel, false), e.operands[1], e.operands[2].within(ternaryLevel, last))
	}
	return fmt.Sprintf("%s(%s)", e.op, list(e.operands))
}

func (e *expr) subscript() string {
	if len(e.operands) == 0 {
		return ""
	}
	return "[" + e.operands[0].String() + "]"
}

func span(from, to *expr) string {
	return from.within(sumLevel, false) + ".." + to.within(sumLevel, false)
}

func list(exprs []*expr) string {
	texts := make([]string, len(exprs))
	for i, e := range exprs {
		texts[i] = e.String()
	}
	return strings.Join(texts, ", ")
}
