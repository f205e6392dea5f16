package step

import (
	"bboom/explicit/internal/packed"
	"bboom/internal/core/template"
)

// scope says whose variables an expression reads.
type scope struct {
	state           packed.State
	active, passive *packed.Seat
}

// Compiled expressions that choose nothing.
type (
	test   func(*scope) bool
	number func(*scope) template.Value
)

// compiler turns expressions without primes into closures that read packed states.
type compiler struct {
	*packed.Layout
	// inProperty is whether a count includes the active thread.
	inProperty bool
}

func compileAll[Compiled test | number | truths](exprs []*template.Expr, compile func(*template.Expr) Compiled) []Compiled {
	all := make([]Compiled, len(exprs))
	for i, e := range exprs {
		all[i] = compile(e)
	}
	return all
}

func (c compiler) test(e *template.Expr) test {
	switch e.Op {
	case template.True, template.False:
		holds := e.Op == template.True
		return func(*scope) bool { return holds }
	case template.Read, template.Select:
		return c.within(e, template.Only(1))
	case template.Not:
		operand := c.test(e.Args[0])
		return func(in *scope) bool { return !operand(in) }
	case template.And, template.Or:
		return junction(compileAll(e.Args, c.test), e.Op == template.Or)
	case template.Xor:
		return parity(compileAll(e.Args, c.test))
	case template.Ite:
		cond, then, otherwise := c.test(e.Args[0]), c.test(e.Args[1]), c.test(e.Args[2])
		return func(in *scope) bool {
			if cond(in) {
				return then(in)
			}
			return otherwise(in)
		}
	case template.At:
		return c.at(e)
	}
	return c.comparison(e)
}

// junction stops at the first operand that has the deciding value.
func junction(operands []test, deciding bool) test {
	return func(in *scope) bool {
		for _, operand := range operands {
			if operand(in) == deciding {
				return deciding
			}
		}
		return !deciding
	}
}

func parity(operands []test) test {
	return func(in *scope) (odd bool) {
		for _, operand := range operands {
			odd = odd != operand(in)
		}
		return odd
	}
}

func (c compiler) at(e *template.Expr) test {
	stmts := c.Regions[e.Number].Stmts
	if len(stmts) == 0 {
		return func(*scope) bool { return false }
	}
	first, passive := stmts[0], e.Ref.Passive
	inside := make([]bool, stmts[len(stmts)-1]-first+1)
	for _, pc := range stmts {
		inside[pc-first] = true
	}
	return func(in *scope) bool {
		seat := in.active
		if passive {
			seat = in.passive
		}
		offset := uint(seat.PC(in.state) - first)
		return offset < uint(len(inside)) && inside[offset]
	}
}

func (c compiler) comparison(e *template.Expr) test {
	a, b := e.Args[0], e.Args[1]
	if e.Op == template.Equal && b.Op == template.Number {
		return c.within(a, template.Only(b.Number))
	}
	left, right := c.number(a), c.number(b)
	switch {
	case e.Op == template.Equal:
		return func(in *scope) bool { return left(in) == right(in) }
	case b.Op == template.Number:
		return func(in *scope) bool { return left(in) < b.Number }
	case a.Op == template.Number:
		return func(in *scope) bool { return a.Number < right(in) }
	}
	return func(in *scope) bool { return left(in) < right(in) }
}

// within tests a number against constants. Most tests are of a shared variable, and take one call this way.
func (c compiler) within(e *template.Expr, values template.Range) test {
	if e.Op == template.Read && c.IsShared(e.Ref.Var) {
		field := c.SharedFields[e.Ref.Var]
		return func(in *scope) bool { return values.Has(field.Get(in.state)) }
	}
	value := c.number(e)
	return func(in *scope) bool { return values.Has(value(in)) }
}

// number compiles a number or, as 0 or 1, a Boolean.
func (c compiler) number(e *template.Expr) number {
	switch e.Op {
	case template.Number:
		return func(*scope) template.Value { return e.Number }
	case template.Read:
		return c.read(e.Ref)
	case template.Select:
		index, cells := c.number(e.Args[0]), compileAll(e.Args[1:], c.number)
		return func(in *scope) template.Value {
			if i := uint(index(in)); i < uint(len(cells)) {
				return cells[i](in)
			}
			return cells[0](in)
		}
	case template.Ite:
		cond, then, otherwise := c.test(e.Args[0]), c.number(e.Args[1]), c.number(e.Args[2])
		return func(in *scope) template.Value {
			if cond(in) {
				return then(in)
			}
			return otherwise(in)
		}
	case template.Count:
		return c.count(c.test(e.Args[0]))
	case template.Add, template.Subtract, template.Multiply, template.Divide, template.Modulo:
		left, right := c.number(e.Args[0]), c.number(e.Args[1])
		return func(in *scope) template.Value {
			return template.Value(template.Arithmetic(e.Op, int64(left(in)), int64(right(in))))
		}
	}
	holds := c.test(e)
	return func(in *scope) template.Value { return template.Truth(holds(in)) }
}

func (c compiler) read(ref template.Ref) number {
	local := int(ref.Var) - c.NumShared
	switch {
	case local < 0:
		field := c.SharedFields[ref.Var]
		return func(in *scope) template.Value { return field.Get(in.state) }
	case ref.Passive:
		return func(in *scope) template.Value { return in.passive.Locals[local].Get(in.state) }
	}
	return func(in *scope) template.Value { return in.active.Locals[local].Get(in.state) }
}

func (c compiler) count(holds test) number {
	return func(in *scope) (threads template.Value) {
		outer := in.passive
		for i := range c.Seats {
			in.passive = &c.Seats[i]
			if (c.inProperty || in.passive != in.active) && in.passive.PC(in.state) != template.End && holds(in) {
				threads++
			}
		}
		in.passive = outer
		return threads
	}
}

// anyFault returns nil if there are no faults.
func (c compiler) anyFault(faults []template.Fault) test {
	var tests []test
	for _, fault := range faults {
		tests = append(tests, c.test(fault.When))
	}
	if tests == nil {
		return nil
	}
	return junction(tests, true)
}
