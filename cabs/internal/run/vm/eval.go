package vm

import (
	"slices"

	"bboom/cabs/internal/logic/term"
)

func (m *Machine) holds(condition Value) bool {
	if condition.Term != nil {
		return m.World.Holds(condition.Term)
	}
	return condition.Bits == 1
}

// chosen follows the case splits at the top of an expression, as far as they are decided. Those of arrays always are.
func (m *Machine) chosen(e *expression) *expression {
	for e.op == term.OpIte {
		var first, decided bool
		condition := m.eval(e.args[0])
		if condition.Term == nil || e.source.Sort().Array {
			first, decided = m.holds(condition), true
		} else {
			first, decided = m.World.Prefers(condition.Term)
		}
		switch {
		case !decided:
			return e
		case first:
			e = e.args[1]
		default:
			e = e.args[2]
		}
	}
	return e
}

func (m *Machine) eval(e *expression) Value {
	switch {
	case e.kind == constant:
		return e.value
	case e.kind == local:
		return m.values[m.frame+Address(e.slot)]
	case e.kind == shared:
		m.note(e.slot, Whole, false)
		return m.values[e.slot]
	case !e.reused:
		return m.operate(e)
	case e.attempt != m.attempt:
		e.value, e.attempt = m.operate(e), m.attempt
	}
	return e.value
}

func (m *Machine) operate(e *expression) Value {
	switch e.op {
	case term.OpVar:
		return m.World.Input(e.source)
	case term.OpIte:
		if operand := m.chosen(e); operand != e {
			return m.eval(operand)
		}
		return e.build([3]Value{m.eval(e.args[0]), m.eval(e.args[1]), m.eval(e.args[2])})
	case term.OpSelect:
		return m.element(e)
	}
	var b Value
	a := m.eval(e.args[0])
	if a.Term == nil && (e.op == term.OpAnd && a.Bits == 0 || e.op == term.OpOr && a.Bits == 1) {
		return a
	}
	if e.args[1] != nil {
		b = m.eval(e.args[1])
	}
	return e.apply(a, b)
}

func (e *expression) apply(a, b Value) Value {
	if a.Term == nil && b.Term == nil {
		return Value{Bits: e.compute(a.Bits, b.Bits)}
	}
	return e.build([3]Value{a, b})
}

// compute has the operators that most steps are made of at hand.
func (e *expression) compute(a, b uint64) uint64 {
	var holds bool
	switch e.op {
	case term.OpAdd:
		return (a + b) & e.mask
	case term.OpNot:
		return a ^ 1
	case term.OpEq:
		holds = a == b
	case term.OpUlt:
		holds = a < b
	case term.OpSlt:
		sign := e.mask &^ (e.mask >> 1)
		holds = a^sign < b^sign
	default:
		return e.source.Compute(a, b)
	}
	if holds {
		return 1
	}
	return 0
}

func (e *expression) build(operands [3]Value) Value {
	if operands != e.lastOperands {
		args := slices.Clone(e.source.Args())
		for i, a := range args {
			args[i] = operands[i].AsTerm(a.Sort())
		}
		e.lastOperands, e.lastResult = operands, ValueOf(e.source.With(args...))
	}
	return e.lastResult
}

func (m *Machine) index(e *expression) Value {
	v := m.eval(e)
	if v.Term != nil {
		return m.World.Index(v.Term)
	}
	return v
}

func (m *Machine) element(e *expression) Value {
	from, index := e.args[0], m.index(e.args[1])
	var a *Array
	if from.kind == shared {
		a = m.values[from.slot].Array
		m.note(from.slot, spotIndex(index), false)
	} else {
		a = m.eval(from).Array
	}
	switch c, found := m.alias(a, index, from.source.Sort()); {
	case found:
		return c.Element
	case index.Term != nil:
		return a.background(index)
	}
	return a.At(index.Bits)
}

// alias decides which cell an index is that of, among those where one of the two is symbolic.
func (m *Machine) alias(a *Array, index Value, sort term.Sort) (c Cell, found bool) {
	if index.Term == nil && len(a.loose) == 0 {
		return c, false
	}
	candidates := a.loose
	if index.Term != nil {
		candidates = slices.Collect(a.Cells())
	}
	wanted := index.asIndex(sort)
	for _, c := range candidates {
		same := term.Eq(wanted, c.Index.asIndex(sort))
		if same == term.True || same != term.False && m.World.Holds(same) {
			return c, true
		}
	}
	return c, false
}

// array evaluates the new value of an array variable. Stores into its old value write only their elements.
func (m *Machine) array(e *expression, target *Var) *Array {
	write := func(index int64) {
		if target.Shared {
			m.note(target.Slot, index, true)
		}
	}
	e = m.chosen(e)
	switch {
	case e.op == term.OpStore:
		a, index := m.array(e.args[0], target), m.index(e.args[1])
		write(spotIndex(index))
		if c, found := m.alias(a, index, e.source.Sort()); found {
			index = c.Index
		}
		return a.With(index, m.eval(e.args[2]))
	case e.source == target.Term && target.Shared:
		return m.values[target.Slot].Array
	}
	write(Whole)
	if e.op == term.OpConstArray {
		return Filled(m.eval(e.args[0]))
	}
	return m.eval(e).Array
}
