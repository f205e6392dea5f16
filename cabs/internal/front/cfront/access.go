package cfront

import (
	"cmp"
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// direction says what an access does.
type direction bool

const (
	reading direction = false
	writing direction = true
)

// cases returns the variables that a place may be.
func (l *lowerer) cases(p lvalue) alias.Access {
	access := l.memory.Resolve(p.ref, p.shape(), l.thread)
	l.spareCases += max(0, len(access.Cases)-1)
	if l.spareCases > maxCases {
		panic(fatal{l.place.Errorf("the pointers of this program may point to too many places: %d for this access", len(access.Cases))})
	}
	return access
}

// resolve is cases for a real access. It asserts that the place is one of them, if that is checked.
func (l *lowerer) resolve(p lvalue, d direction) alias.Access {
	access, checks := l.cases(p), l.options.Checks
	for _, pun := range access.Puns {
		if pun.Error != nil {
			l.guard(term.Not(pun.When), pun.Error.Error())
		}
	}
	for i, c := range access.Cases {
		if l.isAnyVector(c.Cell.Object) {
			access.Cases[i].When = l.withinArguments(c)
		}
	}
	skipped := cmp.Or(p.unless, term.False)
	access = access.Unless(skipped)
	if !p.filler {
		l.notePuns(access)
	}
	l.checkAlive(p, access)
	valid := term.Or(skipped, access.Valid())
	l.check(ir.Bounds, p.ref.InRange(), "array index out of bounds")
	if p.ref.Object == nil {
		l.checkPointer(p.ref, valid)
	} else if valid != p.ref.InRange() {
		l.check(ir.Bounds, valid, "array index out of bounds")
	}
	mayStray := !checks.Bounds || p.ref.Object == nil && !checks.Pointers
	// Package races takes it that only the thread which has allocated a block can reach it at first.
	if d == reading && mayStray && valid != term.True && slices.ContainsFunc(access.Cases, func(c alias.Case) bool { return l.mayRaceWhenNew(c.Cell.Object) }) {
		l.relyOn("no stray read")
	}
	if d == writing {
		access.Cases = slices.DeleteFunc(access.Cases, func(c alias.Case) bool { return c.Cell.Object.ReadOnly })
		if writable := term.Or(skipped, access.Valid()); writable != valid {
			l.check(ir.Pointers, term.Implies(valid, writable), "write to read-only memory")
		}
		if term.Or(skipped, access.Valid()) != term.True && mayStray {
			l.relyOn("no stray write")
		}
	}
	return access
}

func (l *lowerer) checkPointer(r alias.Ref, valid *term.Term) {
	checks := l.options.Checks
	if r.Targets.IsForeign() && (checks.Pointers || checks.Bounds) {
		valid = term.Or(valid, term.And(term.NonZero(r.Pointer), term.Not(r.Targets.Owned(r.Pointer))))
		l.relyOn("pointers from outside the program are null or valid")
	}
	l.check(ir.Pointers, valid, "invalid pointer dereference")
	if !checks.Pointers {
		l.check(ir.Bounds, term.Implies(term.NonZero(r.Pointer), valid), "access out of bounds")
	}
}

// noticeable reports whether another thread, a called function or another operand may use one of the cases.
func (l *lowerer) noticeable(access alias.Access) bool {
	return slices.ContainsFunc(access.Cases, func(c alias.Case) bool {
		o := c.Cell.Object
		return o.Storage != alias.Literal && (o.Storage != alias.Automatic || o.Address != 0 || l.contested[o])
	})
}

func current(c alias.Case) *term.Term { return scalarOf(c.Cell.Var.Term, c) }
func initial(c alias.Case) *term.Term { return scalarOf(c.Cell.Var.Init, c) }

func scalarOf(cell *term.Term, c alias.Case) *term.Term {
	if c.Index == nil {
		return cell
	}
	return term.Select(cell, c.Index)
}

// whole runs the accesses to a struct, which are one step if it is _Atomic.
func (l *lowerer) whole(p lvalue, accesses func()) {
	if p.typ.Is(ctype.Atomic) && !l.pure {
		l.asAtomic(func() { l.atomically(accesses) })
	} else {
		accesses()
	}
}

func (l *lowerer) load(p lvalue) value {
	v := value{typ: p.typ.Unqualified()}
	switch {
	case p.typ.Kind == ctype.Void:
		return void
	case p.typ.IsComposite():
		l.whole(p, func() {
			for _, s := range l.scalars(p) {
				v.members = append(v.members, l.read(s, true))
			}
		})
		return v
	}
	return l.read(p, false)
}

// read loads a scalar. Unless it must be held, one that nothing else can change is not copied.
func (l *lowerer) read(p lvalue, held bool) value {
	v, access := constant(p.typ.Unqualified(), 0), l.resolve(p, reading)
	if isInert(p.typ) {
		l.announce(l.accessesOf(p, access, reading))
		return v
	}
	l.noteCharacters(p.ref.Targets)
	bits := l.foreignContents(p, &v)
	for _, c := range slices.Backward(access.Cases) {
		switch {
		case c.Piece != nil:
		case bits == nil:
			bits = l.orAny(c.When, l.contents(c), p.typ.Signed, "invalid read")
		default:
			bits = term.Ite(c.When, l.contents(c), bits)
		}
		v.targets = v.targets.Union(l.heldBy(c))
	}
	if bits == nil {
		bits = l.orAny(term.False, v.bits, p.typ.Signed, "invalid read")
	}
	bits, plain := l.assemble(access, bits.Width(), bits), bits
	v.bits = bits
	l.suggestType(v)
	if !l.pure && (!bits.IsConst() || l.noticeable(access)) && (held || bits != plain || p.ref.Object == nil || len(p.ref.Subscripts) > 0 || l.noticeable(access)) {
		source := ""
		if len(access.Cases) == 1 {
			source = access.Cases[0].Cell.Var.Term.Name()
		}
		v.bits = l.tempFor(source, bits.Width(), p.typ.Signed)
		n := l.assign(v.bits, bits)
		n.Accesses, l.notes[n].ordered = l.accessesOf(p, access, reading), l.noticeable(access)
	}
	return v
}

// store writes a value of p's type.
func (l *lowerer) store(p lvalue, v value) {
	if !p.typ.IsComposite() {
		l.write(p, v)
		return
	}
	l.whole(p, func() {
		for i, s := range l.scalars(p) {
			l.write(s, v.members[i])
		}
	})
}

func (l *lowerer) write(p lvalue, v value) {
	if p.ref.Targets.IsForeign() {
		l.refuse("this writes through a pointer that comes from outside the program")
	}
	l.noteCharacters(p.ref.Targets)
	access := l.resolve(p, writing)
	l.keepPointer(p, access, v)
	if access.Valid() == term.False && !l.inModel() {
		l.warn(l.place.String(), "this write cannot change any variable, and is taken to do nothing")
	}
	var assigns []ir.Assign
	for _, c := range access.Cases {
		l.noteWrite(c.Cell.Object)
		if c.Piece == nil && !isInert(p.typ) || c.Piece != nil && c.Piece.InCell < c.Cell.Width {
			l.memory.Record(c.Cell, v.targets)
			assigns = withUpdate(assigns, c.Cell.Var.Term, c, l.spliced(c, current(c), v), p.ref)
		}
	}
	if assigns == nil && (isInert(p.typ) || access.Puns != nil || access.Cases != nil) {
		l.announce(l.accessesOf(p, access, writing))
		return
	}
	n := l.step(term.True, assigns...)
	n.Accesses, l.notes[n].ordered = l.accessesOf(p, access, writing), l.noticeable(access)
}

// writeIf is write, but does nothing unless a condition holds. That takes no test, so it leaves no trace if the value is never read.
func (l *lowerer) writeIf(cond *term.Term, p lvalue, v value) {
	if cond != term.False {
		p.unless = term.Not(cond)
		l.write(p, v)
	}
}

// probe makes an access, if a condition holds, for the checks alone.
func (l *lowerer) probe(p lvalue, cond *term.Term, d direction) {
	if cond != term.False {
		p.unless = term.Not(cond)
		l.announce(l.accessesOf(p, l.resolve(p, d), d))
	}
}

// withUpdate adds the write of one case to the assignments of a step.
func withUpdate(assigns []ir.Assign, variable *term.Term, c alias.Case, bits *term.Term, ref alias.Ref) []ir.Assign {
	i := slices.IndexFunc(assigns, func(a ir.Assign) bool { return a.Var == variable })
	if i < 0 {
		i, assigns = len(assigns), append(assigns, ir.Assign{Var: variable, Value: variable})
	}
	switch old := assigns[i].Value; {
	case c.Index == nil:
		assigns[i].Value = term.Ite(c.When, bits, old)
	case ref.Object != nil && len(ref.Subscripts) == 1 && slices.Equal(c.Cell.Dimensions, []alias.Dimension{ref.Subscripts[0].Dimension}) &&
		c.Cell.Offset == ref.Offset && ref.Subscripts[0].Index == c.Index:
		// No read looks beyond the range, so a[i] = x needs no test unless i was cut short.
		assigns[i].Value = term.Store(old, c.Index, bits)
	default:
		assigns[i].Value = term.Ite(c.When, term.Store(old, c.Index, bits), old)
	}
	return assigns
}

// overwrite is the store of an assignment. One to a bit-field reads its neighbours and writes them back, as the machine does.
func (l *lowerer) overwrite(p lvalue, v value) {
	shared := func(c alias.Case) bool { return c.Cell.Object.Shared() }
	if p.field == nil || len(p.field.Neighbours) < 2 || !l.concurrent || !slices.ContainsFunc(l.cases(p).Cases, shared) {
		l.store(p, v)
		return
	}
	whole := lvalue{ref: p.ref.Member(-p.field.Offset)}
	values := map[*ctype.Field]value{p.field: v}
	l.atomically(func() {
		for _, f := range p.field.Neighbours {
			if f != p.field {
				values[f] = l.read(l.member(whole, f), true)
			}
		}
	})
	l.midUpdate(func() {
		l.atomically(func() {
			for _, f := range p.field.Neighbours {
				l.write(l.member(whole, f), values[f])
			}
		})
	})
}

// setWhole gives all of some variables a value in one step: zero, or any. One with several blocks has it from begin.
func (l *lowerer) setWhole(valueOf func(*ir.Var) *term.Term, variables ...*variable) {
	var assigns []ir.Assign
	for _, v := range variables {
		if v.object.Many() {
			continue
		}
		for _, c := range v.object.Cells {
			assigns = append(assigns, ir.Assign{Var: c.Var.Term, Value: valueOf(c.Var)})
		}
	}
	if assigns != nil {
		l.step(term.True, assigns...)
	}
}

func (l *lowerer) anyValue(v *ir.Var) *term.Term { return l.input(v.Term.Sort(), v.Term.Signed(), "") }

func zeroValue(v *ir.Var) *term.Term { return term.Zero(v.Term.Sort()) }
