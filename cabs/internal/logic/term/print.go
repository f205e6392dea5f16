package term

import (
	"fmt"
	"strconv"
)

// String prints t in C's syntax.
func (t *Term) String() string { return Printer{}.Print(t) }

// Printer prints terms in C's syntax, for people to read.
type Printer struct {
	// Name may give a subterm a text of its own, such as &x for an address.
	Name func(*Term) (string, bool)
}

// maxPrinted bounds the nodes printed, since sharing makes a term exponentially long.
const maxPrinted = 400

// Print returns the text of t.
func (p Printer) Print(t *Term) string {
	w := printing{Printer: p, budget: maxPrinted}
	return w.operand(t, precChoice, looksSigned(t))
}

type printing struct {
	Printer
	budget int
}

type precedence int

const (
	precChoice precedence = iota
	precOr
	precAnd
	precCompare
	precBits // tighter than in C, but always put in parentheses
	precSum
	precProduct
	precUnary
	precAtom
)

type signedness int

const (
	eitherSign signedness = iota
	needsSigned
	needsUnsigned
)

var infixes = map[Op]struct {
	text, negated string
	prec          precedence
	sign          signedness
}{
	OpOr: {"||", "", precOr, eitherSign}, OpAnd: {"&&", "", precAnd, eitherSign},
	OpEq:  {"==", "!=", precCompare, eitherSign},
	OpUlt: {"<", ">=", precCompare, needsUnsigned}, OpSlt: {"<", ">=", precCompare, needsSigned},
	OpAdd: {"+", "", precSum, eitherSign}, OpSub: {"-", "", precSum, eitherSign},
	OpMul:  {"*", "", precProduct, eitherSign},
	OpUDiv: {"/", "", precProduct, needsUnsigned}, OpURem: {"%", "", precProduct, needsUnsigned},
	OpSDiv: {"/", "", precProduct, needsSigned}, OpSRem: {"%", "", precProduct, needsSigned},
	OpBitAnd: {"&", "", precBits, eitherSign}, OpBitOr: {"|", "", precBits, eitherSign},
	OpBitXor: {"^", "", precBits, eitherSign}, OpShl: {"<<", "", precBits, eitherSign},
	OpLShr: {">>", "", precBits, needsUnsigned}, OpAShr: {">>", "", precBits, needsSigned},
}

// looksSigned tells how a reader takes the printed term.
func looksSigned(t *Term) bool {
	switch {
	case t.op == OpVar:
		return t.signed
	case t.op == OpConst:
		return true
	case t.op == OpIte && !t.args[1].IsConst():
		return looksSigned(t.args[1])
	case t.op == OpIte:
		return looksSigned(t.args[2])
	case infixes[t.op].sign != eitherSign:
		return infixes[t.op].sign == needsSigned
	}
	return looksSigned(t.args[0])
}

func (w *printing) operand(t *Term, least precedence, signed bool) string {
	text, prec := w.print(t, signed)
	if prec < least || prec == precBits && least > precChoice {
		return "(" + text + ")"
	}
	return text
}

// as prints t, with a cast if it would be read with the wrong sign.
func (w *printing) as(t *Term, least precedence, signed bool) string {
	if t.IsConst() || looksSigned(t) == signed {
		return w.operand(t, least, signed)
	}
	return cast(t.Width(), signed) + w.operand(t, precUnary, !signed)
}

func (w *printing) print(t *Term, signed bool) (string, precedence) {
	w.budget--
	if w.budget < 0 {
		return "...", precAtom
	}
	if w.Name != nil {
		if name, ok := w.Name(t); ok {
			return name, precUnary
		}
	}
	a := t.args
	switch t.op {
	case OpConst:
		return constant(t, signed), precUnary
	case OpVar:
		return t.name, precAtom
	case OpNot:
		if infixes[a[0].op].negated != "" {
			return w.infix(a[0], infixes[a[0].op].negated)
		}
		return "!" + w.operand(a[0], precUnary, signed), precUnary
	case OpNeg:
		return "-" + w.operand(a[0], precAtom, signed), precUnary
	case OpBitNot:
		return "~" + w.operand(a[0], precUnary, signed), precUnary
	case OpIte:
		return w.operand(a[0], precOr, signed) + " ? " + w.operand(a[1], precOr, signed) +
			" : " + w.operand(a[2], precChoice, signed), precChoice
	case OpZeroExt, OpSignExt:
		return cast(t.Width(), looksSigned(t)) + w.as(a[0], precUnary, t.op == OpSignExt), precUnary
	case OpTrunc:
		return cast(t.Width(), looksSigned(t)) + w.operand(a[0], precUnary, signed), precUnary
	case OpSelect:
		return w.operand(a[0], precAtom, signed) + "[" + w.operand(a[1], precChoice, true) + "]", precAtom
	case OpStore:
		return w.operand(a[0], precAtom, signed) + "{[" + w.operand(a[1], precChoice, true) + "] = " +
			w.operand(a[2], precChoice, signed) + "}", precAtom
	case OpConstArray:
		return "{" + w.operand(a[0], precChoice, signed) + ", ...}", precAtom
	}
	return w.infix(t, infixes[t.op].text)
}

func (w *printing) infix(t *Term, symbol string) (string, precedence) {
	form, a, b := infixes[t.op], t.args[0], t.args[1]
	show, signed := w.operand, looksSigned(a)
	if form.sign != eitherSign {
		show, signed = w.as, form.sign == needsSigned
	}
	left, right := form.prec, form.prec+1
	switch {
	case form.prec == precCompare:
		left = right
	case form.prec == precBits:
		left, right = precUnary, precUnary
	case t.op == OpAnd || t.op == OpOr:
		right = left
	case t.op == OpAdd && b.IsConst() && b.Int() < 0:
		symbol, b, signed = "-", Neg(b), false
	}
	return show(a, left, signed) + " " + symbol + " " + show(b, right, signed), form.prec
}

func constant(t *Term, signed bool) string {
	if signed && t.Width() > 1 {
		return strconv.FormatInt(t.Int(), 10)
	}
	return strconv.FormatUint(t.bits, 10)
}

func cast(width int, signed bool) string {
	switch {
	case width == 32 && signed:
		return "(int)"
	case width == 32:
		return "(unsigned)"
	case signed:
		return fmt.Sprintf("(int%d_t)", width)
	}
	return fmt.Sprintf("(uint%d_t)", width)
}
