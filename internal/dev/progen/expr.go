package progen

import "fmt"

// vocabulary says what an expression may mention besides the active thread's current values.
type vocabulary uint8

const (
	withPassive vocabulary = 1 << iota
	withPrimes
	plain vocabulary = 0
)

func (g *generator) passive(name string) string { return g.spell("["+name+"]", name+"$") }

func (g *generator) expr(depth int, may vocabulary) string {
	if depth == 0 {
		return g.atom(may)
	}
	left, right := g.expr(depth-1, may), g.expr(g.IntN(depth), may)
	switch roll := g.IntN(10); {
	case roll == 0 && g.stars:
		return fmt.Sprintf(g.spell("choose(%s, %s)", "schoose[%s, %s]"), left, right)
	case roll == 1 && !g.cprover:
		return fmt.Sprintf("(%s ? %s : %s)", g.atom(may), left, right)
	case roll == 2:
		return "!" + left
	}
	return fmt.Sprintf("(%s %s %s)", left, g.pick("&", "&&", "|", "||", "^", "!=", g.spell("==", "="), g.spell("->", "=>")), right)
}

func (g *generator) atom(may vocabulary) string {
	name := g.pick(g.variables()...)
	switch roll := g.IntN(12); {
	case roll == 0 && g.stars:
		return "*"
	case roll == 1:
		return g.pick("0", "1")
	case roll > 6 && may&withPassive != 0:
		name = g.passive(g.pick(g.locals...))
	}
	if may&withPrimes != 0 && g.oneIn(2) {
		name = "'" + name
	}
	return g.pick("", "", "!") + name
}
