package cparse

import (
	"cmp"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

func (p *parser) node(kind ctree.ExprKind, t *ctype.Type, at cpp.Pos, args ...*ctree.Expr) *ctree.Expr {
	e := &ctree.Expr{Kind: kind, Type: t, Pos: at, Args: args}
	e.Effects = kind == ctree.Assign || kind == ctree.Update || kind == ctree.Call || kind == ctree.Compound || kind == ctree.Measure
	for _, arg := range args {
		e.Refusal, e.Effects, e.Height = cmp.Or(e.Refusal, arg.Refusal), e.Effects || arg.Effects, max(e.Height, arg.Height+1)
	}
	if e.Height > maxDepth {
		at.Fail("operators or statements are nested more than %d deep", maxDepth)
	}
	return e
}

func (p *parser) unsupported(at cpp.Pos, t *ctype.Type, format string, args ...any) *ctree.Expr {
	return &ctree.Expr{Kind: ctree.Unsupported, Type: t, Pos: at, Refusal: at.Errorf(format, args...), Effects: true}
}

// refused stands for what was made of an expression that holds a refusal.
func (p *parser) refused(e *ctree.Expr, t *ctype.Type) *ctree.Expr {
	return &ctree.Expr{Kind: ctree.Unsupported, Type: t, Pos: e.Pos, Refusal: e.Refusal, Effects: true}
}

// invalid fails, unless an operand is refused or is a vector: its type may then be all that is wrong.
func (p *parser) invalid(at cpp.Pos, operands []*ctree.Expr, format string, args ...any) *ctree.Expr {
	for _, e := range operands {
		if e.Refusal != nil {
			return p.refused(e, e.Type)
		}
		if e.Type.Kind == ctype.Vector {
			return p.unsupported(at, e.Type, "vector types are not supported")
		}
	}
	at.Fail(format, args...)
	return nil
}

func only(e *ctree.Expr) []*ctree.Expr { return []*ctree.Expr{e} }

func (p *parser) sequence(all ...*ctree.Expr) *ctree.Expr {
	if len(all) == 1 {
		return all[0]
	}
	return p.node(ctree.Comma, all[len(all)-1].Type, all[0].Pos, all...)
}

func isBitField(e *ctree.Expr) bool { return e.Kind == ctree.Member && e.Field.Bits != 0 }

// value reads a place, or takes the address of an array or a function.
func (p *parser) value(e *ctree.Expr) *ctree.Expr {
	switch {
	case !e.IsPlace():
		return e
	case e.Type.Kind == ctype.Array:
		return p.node(ctree.Address, p.PointerTo(e.Type.Elem), e.Pos, e)
	case e.Type.Kind == ctype.Function:
		return p.node(ctree.Address, p.PointerTo(e.Type), e.Pos, e)
	case e.Type.IsRecord():
		p.measurable(e.Pos, e.Type)
	}
	return p.node(ctree.Read, e.Type.Unqualified(), e.Pos, e)
}

// convert takes a value to a type that it is known to convert to.
func (p *parser) convert(e *ctree.Expr, t *ctype.Type) *ctree.Expr {
	if e.Type == t {
		return e
	}
	return p.node(ctree.Convert, t, e.Pos, e)
}

func (p *parser) promote(e *ctree.Expr) *ctree.Expr { return p.convert(e, ctype.Promoted(e.Type)) }

func convertible(from, to *ctype.Type) bool {
	if from.Kind == ctype.Pointer && to.Kind == ctype.Floating || from.Kind == ctype.Floating && to.Kind == ctype.Pointer {
		return false
	}
	// gcc only warns of mixing integers and pointers.
	return from.IsScalar() && to.IsScalar() || to.IsRecord() && from.Record == to.Record
}

// assigned converts a value as an assignment does.
func (p *parser) assigned(e *ctree.Expr, to *ctype.Type) *ctree.Expr {
	e, to = p.value(e), to.Unqualified()
	switch {
	case convertible(e.Type, to):
		return p.convert(e, to)
	case to.Kind == ctype.Union:
		return p.unsupported(e.Pos, to, "unions are not supported, and this converts to one")
	case to.Kind == ctype.Vector:
		return p.unsupported(e.Pos, to, "vector types are not supported")
	}
	return p.refused(p.invalid(e.Pos, only(e), "%v cannot be converted to %v", e.Type, to), to)
}

// explicit applies a cast.
func (p *parser) explicit(at cpp.Pos, e *ctree.Expr, to *ctype.Type) *ctree.Expr {
	if to.Kind == ctype.Void {
		return p.node(ctree.Convert, ctype.VoidType, at, p.value(e))
	}
	converted := *p.assigned(e, to)
	converted.Pos = at
	return &converted
}

// condition returns a value that can be tested.
func (p *parser) condition(e *ctree.Expr) *ctree.Expr {
	e = p.value(e)
	if !e.Type.IsScalar() {
		return p.refused(p.invalid(e.Pos, only(e), "a number or a pointer is needed here, not %v", e.Type), ctype.Int)
	}
	return e
}

// integer returns a promoted integer.
func (p *parser) integer(e *ctree.Expr) *ctree.Expr {
	e = p.value(e)
	if e.Type.Kind != ctype.Integer {
		return p.refused(p.invalid(e.Pos, only(e), "an integer is needed here, not %v", e.Type), ctype.Int)
	}
	return p.promote(e)
}
