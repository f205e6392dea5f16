// Package blast translates terms to clauses. It adds only definitions, never
// facts, so one circuit serves any number of questions put as assumptions.
package blast

import (
	"bboom/cabs/internal/logic/sat"
	"bboom/cabs/internal/logic/term"
)

// The solver's first variable stands for truth.
const (
	high sat.Lit = 0
	low  sat.Lit = 1
)

// Circuit holds the terms translated so far.
type Circuit struct {
	solver    *sat.Solver
	gates     map[gate]sat.Lit
	words     map[*term.Term]word
	variables []*term.Term
	reads     map[*term.Term][]*term.Term // by array variable
}

// New returns an empty circuit and the solver that holds its clauses.
func New() (*Circuit, *sat.Solver) {
	solver := new(sat.Solver)
	solver.Add(solver.NewLit())
	return &Circuit{
		solver: solver,
		gates:  map[gate]sat.Lit{},
		words:  map[*term.Term]word{},
		reads:  map[*term.Term][]*term.Term{},
	}, solver
}

// Lit returns a literal that holds exactly if the condition does.
func (c *Circuit) Lit(condition *term.Term) sat.Lit { return c.word(condition)[0] }

// Model returns the values of the circuit's variables in the solver's last model.
func (c *Circuit) Model() term.Valuation {
	model := make(term.Valuation, len(c.variables)+len(c.reads))
	for _, v := range c.variables {
		model[v] = term.Value{Bits: c.value(v)}
	}
	for array, reads := range c.reads {
		cells := make(map[uint64]uint64, len(reads))
		for _, read := range reads {
			cells[c.value(read.Arg(1))] = c.value(read)
		}
		model[array] = term.Value{Cells: cells}
	}
	return model
}

func (c *Circuit) value(t *term.Term) (value uint64) {
	for i, bit := range c.words[t] {
		if c.solver.Value(bit) {
			value |= 1 << i
		}
	}
	return value
}

func (c *Circuit) word(t *term.Term) word {
	w := c.words[t]
	if w == nil {
		w = c.translate(t)
		c.words[t] = w
	}
	return w
}

func (c *Circuit) translate(t *term.Term) word {
	switch t.Op() {
	case term.OpConst:
		return constant(max(1, t.Width()), t.Uint())
	case term.OpVar:
		c.variables = append(c.variables, t)
		return c.free(max(1, t.Width()))
	case term.OpSelect:
		return c.read(t)
	case term.OpIte:
		return c.choose(c.Lit(t.Arg(0)), c.word(t.Arg(1)), c.word(t.Arg(2)))
	}
	if len(t.Args()) == 1 {
		return c.unary(t.Op(), c.word(t.Arg(0)), t.Width())
	}
	return c.binary(t.Op(), c.word(t.Arg(0)), c.word(t.Arg(1)))
}

func (c *Circuit) free(width int) word {
	w := make(word, width)
	for i := range w {
		w[i] = c.solver.NewInput()
	}
	return w
}

// read is Ackermann's reduction: an element is free, but equals any other that was read at the same index.
func (c *Circuit) read(t *term.Term) word {
	array, index := t.Arg(0), c.word(t.Arg(1))
	element := c.free(t.Width())
	for _, earlier := range c.reads[array] {
		differ := c.equal(index, c.words[earlier.Arg(1)]).Not()
		for i, bit := range c.words[earlier] {
			c.solver.Add(differ, bit.Not(), element[i])
			c.solver.Add(differ, bit, element[i].Not())
		}
	}
	c.reads[array] = append(c.reads[array], t)
	return element
}

func (c *Circuit) unary(op term.Op, a word, width int) word {
	switch op {
	case term.OpNot, term.OpBitNot:
		return a.not()
	case term.OpNeg:
		return c.negateIf(high, a)
	case term.OpZeroExt:
		return a.extended(width, low)
	case term.OpSignExt:
		return a.extended(width, a.sign())
	case term.OpTrunc:
		return a[:width]
	}
	panic("blast: an array outside a read")
}

func (c *Circuit) binary(op term.Op, a, b word) (out word) {
	switch op {
	case term.OpAnd, term.OpBitAnd:
		out = bitwise(c.and, a, b)
	case term.OpOr, term.OpBitOr:
		out = bitwise(c.or, a, b)
	case term.OpBitXor:
		out = bitwise(c.xor, a, b)
	case term.OpEq:
		out = word{c.equal(a, b)}
	case term.OpUlt:
		out = word{c.below(a, b)}
	case term.OpSlt:
		out = word{c.signedBelow(a, b)}
	case term.OpAdd:
		out, _ = c.add(a, b, low)
	case term.OpSub:
		out, _ = c.add(a, b.not(), high)
	case term.OpMul:
		out = c.multiply(a, b)
	case term.OpUDiv:
		out, _ = c.divide(a, b)
	case term.OpURem:
		_, out = c.divide(a, b)
	case term.OpSDiv:
		out, _ = c.signedDivide(a, b)
	case term.OpSRem:
		_, out = c.signedDivide(a, b)
	case term.OpShl:
		out = c.shiftRight(a.reversed(), b, low).reversed()
	case term.OpLShr:
		out = c.shiftRight(a, b, low)
	case term.OpAShr:
		out = c.shiftRight(a, b, a.sign())
	default:
		panic("blast: an array outside a read")
	}
	return out
}
