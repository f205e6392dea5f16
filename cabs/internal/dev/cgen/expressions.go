package cgen

import "fmt"

// expression returns an integer expression without side effects, which any operator may take.
func (g *sequential) expression(depth int) string {
	if depth == 0 {
		if g.oneIn(3) {
			return g.constant()
		}
		return g.integerPlace().text
	}
	a, b := g.expression(depth-1), g.expression(g.IntN(depth))
	switch {
	case len(g.functions.pure) > 0 && g.oneIn(4):
		return fmt.Sprintf("%s(%s, %s)", g.callee(), a, b)
	case g.oneIn(8):
		return "(" + a + g.pick(", ", " ?: ") + b + ")"
	case g.oneIn(7):
		return "((" + g.anyInteger().name + ")" + a + ")"
	}
	return g.operation(a, b)
}

// operation applies an operator that promotes its operands.
func (g *sequential) operation(a, b string) string {
	arithmetic := fmt.Sprintf("(%s %s %s)", a, g.pick("+", "-", "*", "&", "|", "^"), b)
	return g.pick(arithmetic, arithmetic,
		fmt.Sprintf("(%s %s %s)", a, g.pick("<", "<=", ">", ">=", "==", "!=", "&&", "||"), b),
		fmt.Sprintf("(%s %s %s)", a, g.pick("/", "%"), g.divisor(b)),
		fmt.Sprintf("(%s %s %s)", a, g.pick("<<", ">>"), shiftCount(b)),
		fmt.Sprintf("(%s%s)", g.pick("-", "~", "!", "+"), a),
		fmt.Sprintf("(%s ? %s : %s)", g.scalar(), a, b),
	)
}

// divisor is neither 0 nor -1.
func (g *sequential) divisor(e string) string {
	return fmt.Sprintf("%s((%s & 15) + 2)", g.pick("", "-"), e)
}

func shiftCount(e string) string { return "(" + e + " & 31)" }

// condition is about as often true as false, which most expressions are not.
func (g *sequential) condition() string {
	return g.pick(g.expression(1)+" & 1", g.expression(0)+" < "+g.expression(0), g.expression(1))
}

// effect returns an expression that changes an integer.
func (g *sequential) effect(p place) string {
	value := g.expression(g.IntN(3))
	return g.pick(
		p.text+" = "+value,
		p.text+" = "+value,
		p.text+g.pick(" += ", " -= ", " *= ", " ^= ", " |= ", " &= ")+value,
		p.text+g.pick(" += ", " -= ")+value,
		p.text+g.pick(g.pick(" /= ", " %= ")+g.divisor(value), g.pick(" <<= ", " >>= ")+shiftCount(value)),
		g.pick("++"+p.text, "--"+p.text, p.text+"++", p.text+"--"),
	)
}

// update changes an integer, and often observes the outcome.
func (g *sequential) update(p place) {
	effect := g.effect(p)
	g.oneOf(
		func() { g.line("%s;", effect) },
		func() { g.line("%s;", effect); g.observe(p.text) },
		func() { g.observe(effect) },
		func() {
			g.observe("(" + effect + ")" + g.pick(" && ", " || ", ", ") + "(" + g.effect(g.integerPlace()) + ")")
		},
	)
}
