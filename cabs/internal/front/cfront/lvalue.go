package cfront

import (
	"slices"

	"modernc.org/cc/v4"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// lvalue is a place in memory, with its type.
type lvalue struct {
	typ   cc.Type
	ref   alias.Ref
	field *cc.Field // if the place is a member
	lock  bool      // the thread library uses the place as its state
}

func (p lvalue) shape() alias.Shape {
	if p.lock {
		return alias.Shape{Width: opaqueWidth, Opaque: true}
	}
	return shapeOf(p.typ, p.field)
}

// valueType is the type of what is read from p: a narrow bit-field gives an int.
func (p lvalue) valueType(l *lowerer) cc.Type {
	if s := p.shape(); s.BitField && s.Width < intWidth {
		return l.unit.Int
	}
	return p.typ
}

func (p lvalue) member(f *cc.Field) lvalue {
	return lvalue{typ: f.Type(), ref: p.ref.Member(f.Offset()), field: f}
}

func (l *lowerer) element(array lvalue, index *term.Term) lvalue {
	t := array.typ.(*cc.ArrayType)
	d := alias.Dimension{Stride: l.sizeOf(t.Elem()), Count: l.lengthOf(t)}
	if array.field != nil && t.Len() <= 0 {
		l.refuse("flexible array members are not supported")
	}
	return lvalue{typ: t.Elem(), ref: array.ref.Element(alias.Subscript{Index: index, Dimension: d})}
}

func indexOf(i int64) *term.Term { return term.Const(term.IndexWidth, uint64(i)) }

// scalars lists the places that make up p.
func (l *lowerer) scalars(p lvalue) []lvalue {
	var all []lvalue
	switch t := p.typ.(type) {
	case *cc.StructType:
		for _, f := range fields(t) {
			all = append(all, l.scalars(p.member(f))...)
		}
	case *cc.ArrayType:
		for i := int64(0); i < t.Len() && len(all) <= maxCopied; i++ {
			all = append(all, l.scalars(l.element(p, indexOf(i)))...)
		}
	default:
		return []lvalue{p}
	}
	if len(all) > maxCopied {
		l.refuse("a struct of more than %d scalars cannot be copied", maxCopied)
	}
	return all
}

// operand is what an expression stands for before it is read: a place, or else a value.
type operand struct {
	place *lvalue
	value value
}

func (l *lowerer) read(o operand) value {
	if o.place == nil {
		return o.value
	}
	return l.load(*o.place)
}

func (l *lowerer) lvalue(e cc.ExpressionNode) lvalue {
	o := l.operand(e)
	if o.place == nil {
		l.refuseAt(e, "this is not a place in memory")
	}
	return *o.place
}

func (l *lowerer) dereference(pointer value) lvalue {
	if !isPointer(pointer.typ) {
		l.refuse("a pointer is needed here, not %s", pointer.typ)
	}
	return lvalue{typ: pointee(pointer.typ), ref: alias.Ref{Pointer: pointer.bits, Targets: pointer.targets}}
}

func (l *lowerer) addressOf(p lvalue, t cc.Type) value {
	bits, targets, err := l.memory.Address(p.ref, pointee(t).Size())
	l.must(err)
	return value{typ: t, bits: bits, targets: targets}
}

// subscript lowers a[i], or i[a].
func (l *lowerer) subscript(e *cc.PostfixExpression) lvalue {
	first, second := e.PostfixExpression, e.ExpressionList
	if isPointer(second.Type().Decay()) {
		first, second = second, first
	}
	var base operand
	var index value
	l.unordered(func() {
		base = l.operand(first)
		if base.place == nil || base.place.typ.Kind() != cc.Array {
			base = operand{value: l.read(base)}
		}
	}, func() { index = l.promote(l.value(second)) })
	if base.place != nil {
		return l.element(*base.place, index.bits)
	}
	p := l.dereference(base.value)
	i := term.Resize(index.bits, l.pointerWidth(), isSigned(index.typ))
	p.ref = p.ref.Element(alias.Subscript{Index: i, Dimension: alias.Dimension{Stride: l.sizeOf(p.typ)}})
	return p
}

// selectMember lowers s.name or p->name.
func (l *lowerer) selectMember(e *cc.PostfixExpression) lvalue {
	o := l.operand(e.PostfixExpression)
	var whole lvalue
	switch {
	case e.Case == cc.PostfixExpressionPSelect:
		whole = l.dereference(l.read(o))
	case o.place != nil:
		whole = *o.place
	default:
		whole = l.local(e, "$value", o.value.typ).lvalue()
		l.store(whole, o.value)
	}
	member, found := l.findMember(whole, e.Token2.SrcStr())
	if !found {
		l.refuseAt(e, "%s is a member of a union, and unions are not supported", e.Token2.SrcStr())
	}
	return member
}

func (l *lowerer) findMember(whole lvalue, name string) (lvalue, bool) {
	if t, ok := whole.typ.(*cc.StructType); ok {
		for _, f := range fields(t) {
			switch f.Name() {
			case name:
				return whole.member(f), true
			case "":
				if p, found := l.findMember(whole.member(f), name); found {
					return p, true
				}
			}
		}
	}
	return lvalue{}, false
}

// resolve returns the variables that a place may be, and asserts that it is one if that is checked.
func (l *lowerer) resolve(p lvalue) []alias.Case {
	cases, err := l.memory.Resolve(p.ref, p.shape(), l.thread)
	l.must(err)
	checks := l.options.Checks
	l.check(checks.Bounds, p.ref.InRange(), "array index out of bounds")
	if p.ref.Object == nil && !p.ref.Targets.IsForeign() {
		valid := anyCase(cases)
		l.check(checks.Pointers, valid, "invalid pointer dereference")
		l.check(checks.Bounds && !checks.Pointers, term.Implies(term.NonZero(p.ref.Pointer), valid), "access out of bounds")
	}
	return cases
}

func anyCase(cases []alias.Case) *term.Term {
	some := term.False
	for _, c := range cases {
		some = term.Or(some, c.When)
	}
	return some
}

// noticeable reports whether another thread or a called function may use one of the cases.
func noticeable(cases []alias.Case) bool {
	return slices.ContainsFunc(cases, func(c alias.Case) bool {
		o := c.Cell.Object
		return o.Storage != alias.Literal && (o.Storage != alias.Automatic || o.Address != 0)
	})
}

func (l *lowerer) load(p lvalue) value {
	switch t := p.typ.(type) {
	case *cc.ArrayType:
		return l.addressOf(p, t.Elem().Pointer())
	case *cc.FunctionType:
		return l.addressOf(p, t.Pointer())
	case *cc.StructType:
		v := value{typ: t}
		for _, s := range l.scalars(p) {
			v.members = append(v.members, l.hold(l.load(s)))
		}
		return v
	}
	if p.typ.Kind() == cc.Void {
		return l.void()
	}
	cases := l.resolve(p)
	v := value{typ: p.valueType(l)}
	width, signed := p.shape().Width, isSigned(p.typ)
	if p.ref.Targets.IsForeign() {
		v.targets = alias.Foreign
	}
	var bits *term.Term
	for _, c := range slices.Backward(cases) {
		held := c.Cell.Var.Term
		if c.Index != nil {
			held = term.Select(held, c.Index)
		}
		if bits == nil {
			bits = l.orAny(c.When, held, signed, "invalid read")
		} else {
			bits = term.Ite(c.When, held, bits)
		}
		v.targets = v.targets.Union(c.Cell.Holds())
	}
	if bits == nil {
		bits = l.orAny(term.False, term.Const(width, 0), signed, "invalid read")
	}
	// Only a scalar that no pointer reaches is sure to keep its value until that is used.
	if !l.pure && (p.ref.Object == nil || len(p.ref.Subscripts) > 0 || noticeable(cases)) {
		source := ""
		if len(cases) == 1 {
			source = cases[0].Cell.Var.Term.Name()
		}
		t := l.tempFor(source, width, signed)
		l.notes[l.assign(t, bits)].ordered = noticeable(cases)
		bits = t
	}
	v.bits = term.Resize(bits, widthOf(v.typ), signed)
	return v
}

// narrow converts a value as storing it at p does, and returns what p then reads as.
func (l *lowerer) narrow(v value, p lvalue) value {
	v = l.convert(v, p.typ)
	if s := p.shape(); s.BitField {
		v.typ = p.valueType(l)
		v.bits = term.Resize(term.Resize(v.bits, s.Width, false), widthOf(v.typ), isSigned(p.typ))
	}
	return v
}

// store writes a value of p's type, or one that narrow returned.
func (l *lowerer) store(p lvalue, v value) {
	if p.typ.Kind() == cc.Struct {
		places := l.scalars(p)
		if len(places) != len(v.members) {
			l.refuse("%s cannot be converted to %s", v.typ, p.typ)
		}
		for i, s := range places {
			l.store(s, v.members[i])
		}
		return
	}
	if v.bits == nil {
		l.needScalar(v.typ)
	}
	if p.ref.Targets.IsForeign() {
		l.refuse("this writes through a pointer that comes from outside the program")
	}
	cases := l.resolve(p)
	if anyCase(cases) == term.False {
		l.warn(l.place.String(), "this write cannot reach any variable, and is taken to change nothing")
	}
	bits := term.Resize(v.bits, p.shape().Width, false)
	var assigns []ir.Assign
	for _, c := range cases {
		l.must(l.memory.Record(c.Cell, v.targets))
		variable := c.Cell.Var.Term
		i := slices.IndexFunc(assigns, func(a ir.Assign) bool { return a.Var == variable })
		if i < 0 {
			i, assigns = len(assigns), append(assigns, ir.Assign{Var: variable, Value: variable})
		}
		assigns[i].Value = updated(assigns[i].Value, c, bits, p.ref)
	}
	l.notes[l.step(term.True, assigns...)].ordered = noticeable(cases)
}

func updated(old *term.Term, c alias.Case, bits *term.Term, ref alias.Ref) *term.Term {
	if c.Index == nil {
		return term.Ite(c.When, bits, old)
	}
	// No read looks beyond the range, so a[i] = x needs no test unless i was cut short.
	if ref.Object != nil && len(ref.Subscripts) == 1 && ref.Subscripts[0].Index == c.Index {
		return term.Store(old, c.Index, bits)
	}
	return term.Ite(c.When, term.Store(old, c.Index, bits), old)
}

// isAtomic reports whether p has an _Atomic type.
func (l *lowerer) isAtomic(p lvalue) bool {
	cases, err := l.memory.Resolve(p.ref, p.shape(), l.thread)
	l.must(err)
	return len(cases) > 0 && !slices.ContainsFunc(cases, func(c alias.Case) bool { return !c.Cell.Atomic })
}

// setWhole gives all of some variables a value in one step: zero, or any.
func (l *lowerer) setWhole(valueOf func(*ir.Var) *term.Term, variables ...*variable) {
	var assigns []ir.Assign
	for _, v := range variables {
		for _, c := range v.object.Cells {
			assigns = append(assigns, ir.Assign{Var: c.Var.Term, Value: valueOf(c.Var)})
		}
	}
	if assigns != nil {
		l.step(term.True, assigns...)
	}
}

func (l *lowerer) anyValue(v *ir.Var) *term.Term { return l.input(v.Term.Sort(), v.Term.Signed(), "") }

func zeroValue(v *ir.Var) *term.Term { return zeroOf(v.Term.Sort()) }
