package cfront

import (
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

// discard evaluates an expression for its effects.
func (l *lowerer) discard(e *ctree.Expr) {
	switch {
	case e.Kind == ctree.Comma, e.Kind == ctree.Convert && e.Type.Kind == ctype.Void:
		for _, arg := range e.Args {
			l.discard(arg)
		}
	case e.Kind == ctree.Assign || e.Kind == ctree.Update:
		l.assignment(e, noResult)
	case e.Kind == ctree.Call:
		l.callExpression(e, false)
	default:
		l.value(e)
	}
}

func (l *lowerer) value(e *ctree.Expr) value {
	switch e.Kind {
	case ctree.Constant:
		if e.Float != nil {
			return floatOf(e.Type, *e.Float)
		}
		return constant(e.Type, int64(e.Value))
	case ctree.Read:
		return l.valueAt(e.Args[0])
	case ctree.Address:
		return l.addressOf(l.lvalue(e.Args[0]), e.Type)
	case ctree.Convert:
		if e.Type.Kind == ctype.Void {
			l.discard(e)
			return void
		}
		return l.convert(l.value(e.Args[0]), e.Type)
	case ctree.Unary:
		return l.unary(e.Op, l.value(e.Args[0]))
	case ctree.Binary, ctree.Advance, ctree.Distance:
		var a, b value
		l.unordered(func() { a = l.value(e.Args[0]) }, func() { b = l.value(e.Args[1]) })
		if e.Kind == ctree.Distance {
			return l.distance(a, b, e.Type)
		}
		return l.binary(e.Op, a, b)
	case ctree.Logical:
		return l.logical(e.Args[0], e.Args[1], e.Op == "||")
	case ctree.Choice:
		return l.conditional(e)
	case ctree.Comma:
		for _, arg := range e.Args[:len(e.Args)-1] {
			l.discard(arg)
		}
		return l.value(e.Args[len(e.Args)-1])
	case ctree.Assign, ctree.Update:
		if e.Postfix {
			return l.assignment(e, oldResult)
		}
		return l.assignment(e, newResult)
	case ctree.Call:
		return l.callExpression(e, true)
	case ctree.Compound:
		return l.statementExpression(e)
	case ctree.Measure:
		length := l.value(e.Args[0])
		l.assign(l.extent(e.Extent), length.bits)
		return void
	case ctree.Length:
		return value{typ: e.Type, bits: l.extent(e.Extent)}
	case ctree.Assembly:
		l.stopAtAssembly(e)
		return void
	}
	panic(refusal{e.Refusal})
}

// logical lowers a && b, or a || b if the value that decides at once is true.
func (l *lowerer) logical(left, right *ctree.Expr, decisive bool) value {
	a := l.truth(l.value(left))
	defer l.deciding()()
	switch a {
	case term.Truth(decisive):
		return fromCondition(a)
	case term.Truth(!decisive):
		return fromCondition(l.truth(l.value(right)))
	}
	var b *term.Term
	rest := l.isolate(func() { b = l.truth(l.value(right)) })
	needed := term.Eq(a, term.Truth(!decisive))
	if rest.empty() {
		return fromCondition(term.Ite(needed, b, term.Truth(decisive)))
	}
	result := l.temp(1, false)
	l.ifElse(needed, func() {
		l.link(rest)
		l.assign(result, term.FromBool(b, 1))
	}, func() { l.assign(result, term.FromBool(term.Truth(decisive), 1)) })
	return fromCondition(term.NonZero(result))
}

func (l *lowerer) conditional(e *ctree.Expr) value {
	test := l.value(e.Args[0])
	cond := l.truth(test)
	defer l.deciding()()
	var a, b value
	first := func() {
		if len(e.Args) == 2 {
			a = l.convert(test, e.Type)
		} else {
			a = l.value(e.Args[1])
		}
	}
	second := func() { b = l.value(e.Args[len(e.Args)-1]) }
	switch cond {
	case term.True:
		first()
		return a
	case term.False:
		second()
		return b
	}
	then, otherwise := l.isolate(first), l.isolate(second)
	if then.empty() && otherwise.empty() && a.bits != nil {
		return value{typ: e.Type, bits: term.Ite(cond, a.bits, b.bits), targets: a.targets.Union(b.targets)}
	}
	result := l.blank(e.Type)
	l.ifElse(cond, func() {
		l.link(then)
		l.fill(&result, a)
	}, func() {
		l.link(otherwise)
		l.fill(&result, b)
	})
	return result
}

// result says which value of an update the expression has.
type result uint8

const (
	noResult result = iota
	oldResult
	newResult
)

func (l *lowerer) assignment(e *ctree.Expr, wanted result) value {
	if e.Kind == ctree.Update {
		return l.compound(e, wanted)
	}
	var p lvalue
	var v value
	l.unordered(func() { p = l.lvalue(e.Args[0]) }, func() { v = l.value(e.Args[1]) })
	return l.update(p, void, v, wanted)
}

// update stores a value in place of an old one, and returns the one that is wanted.
func (l *lowerer) update(p lvalue, old, v value, wanted result) value {
	v = l.convert(v, p.typ.Unqualified())
	switch wanted {
	case oldResult:
		old = l.hold(old)
	case newResult:
		v = l.hold(v)
		old = v
	}
	l.overwrite(p, v)
	return old
}

// compound lowers target op= right. No call may come between its read and its write, but other reads may.
func (l *lowerer) compound(e *ctree.Expr, wanted result) (outcome value) {
	var p lvalue
	var old, b value
	operand := l.isolate(func() { b = l.value(e.Args[1]) })
	atomic := e.Args[0].Type.Is(ctype.Atomic)
	early := !operand.calls && !atomic
	target := l.isolate(func() {
		p = l.lvalue(e.Args[0])
		if early {
			old = l.load(p)
		}
	})
	l.notes[target.exit].updating = early
	l.interleave(operand, target) // so that the read is last if the order is free
	if atomic {
		return l.modify(p, func(old value) value { return l.wrapping(e.Op, l.convert(old, e.Via), b) }, wanted)
	}
	if !early {
		old = l.load(p)
	}
	l.midUpdate(func() { outcome = l.update(p, old, l.binary(e.Op, l.convert(old, e.Via), b), wanted) })
	return outcome
}

// modify reads and writes a place in one step.
func (l *lowerer) modify(p lvalue, f func(old value) value, wanted result) value {
	var outcome value
	l.atomically(func() {
		old := l.load(p)
		outcome = l.update(p, old, f(old), wanted)
	})
	return outcome
}
