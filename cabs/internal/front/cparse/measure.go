package cparse

import (
	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

// measurement reads the operand of sizeof, _Alignof or __alignof__.
func (p *parser) measurement(op cpp.Token) *ctree.Expr {
	if !p.beginsTypeInParentheses() {
		return p.measureExpression(op, p.cast())
	}
	at, pending := p.token.Pos, len(p.measures)
	t := p.parenthesisedType()
	measures := p.takeMeasures(pending)
	switch {
	case p.token.Is("{"):
		return p.measureExpression(op, p.postfix(p.compoundLiteral(at, t, measures)))
	case op.Is("_Alignof"):
		return p.constant(op.Pos, p.SizeT, uint64(p.measurable(op.Pos, t).Align()))
	case op.Is("__alignof__"):
		return p.constant(op.Pos, p.SizeT, uint64(p.measurable(op.Pos, t).PreferredAlign()))
	case !t.IsVariable():
		measures = nil
	}
	return p.sequence(append(measures, p.sizeOf(op.Pos, t))...)
}

func (p *parser) measureExpression(op cpp.Token, e *ctree.Expr) *ctree.Expr {
	switch {
	case e.Refusal != nil:
		return p.refused(e, p.SizeT)
	case isBitField(e):
		op.Pos.Fail("%s cannot be applied to a bit-field", op.Text)
	case !op.Is("sizeof"):
		return p.alignmentOf(op.Pos, e)
	case e.Type.IsVariable(): // then the operand is evaluated
		return p.sequence(p.value(e), p.sizeOf(op.Pos, e.Type))
	}
	return p.sizeOf(op.Pos, e.Type)
}

func (p *parser) alignmentOf(at cpp.Pos, e *ctree.Expr) *ctree.Expr {
	align := e.Type.PreferredAlign()
	switch {
	case e.Kind == ctree.Member:
		align = e.Field.Align
	case e.Kind == ctree.Variable && e.Symbol.Align != 0:
		align = e.Symbol.Align
	case e.Kind == ctree.Deref && e.Args[0].Kind != ctree.Read: // gcc looks through casts and &
		return p.unsupported(at, p.SizeT, "the alignment of this expression is not supported")
	}
	return p.constant(at, p.SizeT, uint64(align))
}

func (p *parser) measurable(at cpp.Pos, t *ctype.Type) *ctype.Type {
	if !t.IsComplete() && t.Kind != ctype.Void && t.Kind != ctype.Function {
		at.Fail("%v is an incomplete type%s", t, p.completion(t, ""))
	}
	return t
}

func (p *parser) sizeOf(at cpp.Pos, t *ctype.Type) *ctree.Expr {
	if !p.measurable(at, t).IsVariable() {
		return p.constant(at, p.SizeT, uint64(t.Size()))
	}
	length := p.constant(at, p.SizeT, uint64(t.Length))
	if t.Extent != nil {
		length = p.node(ctree.Length, p.SizeT, at)
		length.Extent = t.Extent
	}
	return p.binary(at, "*", length, p.sizeOf(at, t.Elem))
}
