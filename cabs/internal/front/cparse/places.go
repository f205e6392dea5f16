package cparse

import (
	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/internal/base/text"
)

func (p *parser) addressOf(at cpp.Pos, e *ctree.Expr) *ctree.Expr {
	if !e.IsPlace() || isBitField(e) {
		return p.refused(p.invalid(at, only(e), "this has no address"), p.PointerTo(e.Type))
	}
	return p.node(ctree.Address, p.PointerTo(e.Type), at, e)
}

func (p *parser) dereference(at cpp.Pos, e *ctree.Expr) *ctree.Expr {
	e = p.value(e)
	if e.Type.Kind != ctype.Pointer {
		return p.invalid(at, only(e), "a pointer is needed here, not %v", e.Type)
	}
	return p.node(ctree.Deref, e.Type.Elem, at, e)
}

func (p *parser) index(base, subscript *ctree.Expr) *ctree.Expr {
	at := base.Pos
	if base.Type.Kind == ctype.Integer {
		base, subscript = subscript, base
	}
	if base.Type.Kind != ctype.Array || !base.IsPlace() {
		base = p.value(base)
		if base.Type.Kind != ctype.Pointer {
			return p.invalid(at, []*ctree.Expr{base, subscript}, "%v cannot be subscripted", base.Type)
		}
	}
	elem := base.Type.Elem
	e := p.stepping(at, elem, p.node(ctree.Index, elem, at, base, p.integer(subscript)))
	if !e.IsPlace() { // further subscripts must still be checked
		return p.node(ctree.Deref, elem, at, p.refused(e, p.PointerTo(elem)))
	}
	return e
}

func (p *parser) findMember(t *ctype.Type, name cpp.Token) []*ctype.Field {
	if !t.IsRecord() {
		name.Pos.Fail("%v is not a struct, and has no member %s", t, name.Text)
	}
	path := p.measurable(name.Pos, t).Record.Find(name.Text)
	if path == nil {
		var known []string
		for _, f := range t.Record.Fields {
			known = append(known, f.Name)
		}
		name.Pos.Fail("%v has no member %s%s", t, name.Text, text.Suggest(name.Text, known))
	}
	return path
}

func (p *parser) selectMember(e *ctree.Expr, name cpp.Token) *ctree.Expr {
	if e.Refusal != nil && !e.Type.IsRecord() {
		return p.refused(e, e.Type)
	}
	for _, f := range p.findMember(e.Type, name) {
		e = p.node(ctree.Member, p.TypeOfField(f).Qualified(e.Type.Qualifiers&^ctype.Atomic), e.Pos, e)
		e.Field = f
	}
	return e
}

func (p *parser) call(callee *ctree.Expr, args []*ctree.Expr) *ctree.Expr {
	pointer := p.value(callee)
	if pointer.Type.Kind != ctype.Pointer || pointer.Type.Elem.Kind != ctype.Function {
		return p.invalid(callee.Pos, only(pointer), "%v cannot be called", callee.Type)
	}
	t := pointer.Type.Elem
	if t.Prototyped && (len(args) < len(t.Params) || len(args) > len(t.Params) && !t.Variadic) {
		callee.Pos.Fail("this call needs %s, not %d", text.Count(len(t.Params), "argument"), len(args))
	}
	for i, arg := range args {
		switch {
		case t.Prototyped && i < len(t.Params):
			args[i] = p.assigned(arg, t.Params[i])
		case arg.Type.Kind == ctype.Void:
			arg.Pos.Fail("an argument cannot be void")
		default:
			args[i] = p.convert(arg, p.AsArgument(arg.Type))
		}
	}
	if t.Elem.IsRecord() {
		p.measurable(callee.Pos, t.Elem)
	}
	if callee.Kind != ctree.Variable || callee.Symbol.Class != ctree.Function {
		return p.node(ctree.Call, t.Elem, callee.Pos, append(only(pointer), args...)...)
	}
	e := p.node(ctree.Call, t.Elem, callee.Pos, args...)
	e.Symbol = callee.Symbol
	return e
}
