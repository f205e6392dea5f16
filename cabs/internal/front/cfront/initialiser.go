package cfront

import (
	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

// entry is a part of an object, and its initial value.
type entry struct {
	place lvalue
	value *ctree.Expr
}

// entries appends those of an initialiser that may not be zero.
func (l *lowerer) entries(all []entry, p lvalue, init *ctree.Initialiser) []entry {
	switch {
	case init.Value != nil:
		return append(all, entry{p, init.Value})
	case init.IsZero():
		return all
	case p.typ.IsOpaque():
		return append(all, l.kindEntry(p, init))
	}
	for i, part := range init.InOrder() {
		if p.typ.Kind == ctype.Array {
			all = l.entries(all, l.element(p, indexOf(i)), part)
		} else {
			all = l.entries(all, l.member(p, p.typ.Record.Fields[i]), part)
		}
	}
	return all
}

// initialise runs the initialiser of an automatic variable. Its values are worked out in any order, but one by one.
func (l *lowerer) initialise(v *variable, init *ctree.Initialiser) {
	if init.Value != nil {
		l.setUp(v, l.value(init.Value))
		return
	}
	entries := l.entries(nil, v.lvalue(), init)
	values := map[*ctree.Expr]value{}
	var operands []func()
	for _, e := range entries {
		if _, repeated := values[e.value]; repeated {
			continue
		}
		values[e.value] = void
		evaluate := func() { values[e.value] = l.value(e.value) }
		if e.value.Effects {
			operands = append(operands, func() { l.indivisible(evaluate) })
		} else {
			operands = append(operands, evaluate)
		}
	}
	// The values may read the variable, which must not be cleared before they have.
	l.contested = withObject(l.contested, v.object)
	l.unordered(operands...)
	l.announce(l.accessToAll(v.object, term.True, writing))
	l.setWhole(zeroValue, v)
	for _, e := range entries {
		l.store(e.place, values[e.value])
	}
}

// initialiseStatic works out the values that a variable has when the program, or its thread, starts.
func (l *lowerer) initialiseStatic(v *variable, s *ctree.Symbol) {
	saved, tail := l.context, l.tail
	defer func() {
		l.context, l.tail = saved, tail
		if fault := recover(); fault != nil {
			if r, ok := fault.(refusal); ok {
				v.refusal = &r
			}
			panic(fault)
		}
	}()
	l.cut()
	l.pure, l.place = true, l.placeOf(s.Pos)
	for _, e := range l.entries(nil, v.lvalue(), s.Init) {
		whole := l.value(e.value)
		if s.Init.Value != nil {
			v.start = whole.float
		}
		values := whole.members
		if whole.bits != nil {
			values = []value{whole}
		}
		for i, p := range l.scalars(e.place) {
			l.setInitial(v, p, values[i])
		}
	}
}

func (l *lowerer) setInitial(v *variable, p lvalue, to value) {
	to.bits = term.Rewriter(l.initialValue)(to.bits)
	for _, c := range l.cases(p).Cases {
		var old *term.Term
		if c.Piece != nil {
			old = initial(c)
		}
		bits := l.spliced(c, old, to)
		if !bits.IsConst() {
			l.refuse("the initialiser of %s is not a constant", v.name)
		}
		l.memory.Record(c.Cell, to.targets)
		if c.Index != nil {
			bits = term.Store(c.Cell.Var.Init, c.Index, bits)
		}
		c.Cell.Var.Init = bits
	}
}

// initialValue lets an initialiser read a const variable or a compound literal, as gcc does.
func (l *lowerer) initialValue(t *term.Term) *term.Term {
	c := l.memory.CellOf(t)
	if c == nil || c.Object.Storage != alias.Static && c.Object.Storage != alias.Literal || l.isExternal(c.Object) {
		return nil
	}
	return c.Var.Init
}
