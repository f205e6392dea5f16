package cparse

import (
	"strings"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/internal/base/text"
)

// These methods follow the grammar. Their results may be places, and operators.go gives them their types.

func (p *parser) expression() *ctree.Expr {
	first := p.assignment()
	if !p.token.Is(",") {
		return first
	}
	all := []*ctree.Expr{p.value(first)}
	for p.accept(",") {
		all = append(all, p.value(p.assignment()))
	}
	return p.sequence(all...)
}

var assignmentOperators = text.WordSet("= *= /= %= += -= <<= >>= &= ^= |=")

func (p *parser) assignment() *ctree.Expr {
	defer p.descend()()
	left := p.conditional()
	if !assignmentOperators[p.token.Text] {
		return left
	}
	op, right := p.advance(), p.assignment()
	if op.Is("=") {
		return p.assign(left, right)
	}
	return p.update(op.Pos, ctree.Operator(strings.TrimSuffix(op.Text, "=")), left, right)
}

func (p *parser) conditional() *ctree.Expr {
	test := p.binaryFrom(1)
	if !p.accept("?") {
		return test
	}
	defer p.descend()()
	var then *ctree.Expr
	if !p.token.Is(":") {
		then = p.expression()
	}
	p.expect(":")
	return p.choice(test, then, p.conditional())
}

// integerConstant returns a Constant.
func (p *parser) integerConstant() *ctree.Expr {
	e := p.integer(p.conditional())
	value, constant := e.Evaluate()
	if !constant {
		notConstant(e)
	}
	return p.constant(e.Pos, e.Type, value)
}

// notConstant fails, and names what is not supported if that may be why.
func notConstant(e *ctree.Expr) {
	certain(e).Walk(func(part *ctree.Expr) {
		if part.Type.IsArithmetic() && !part.Type.IsWord() {
			part.Pos.Fail("%v is not supported in a constant", part.Type)
		}
	})
	e.Pos.Fail("a constant is needed here")
}

func (p *parser) binaryFrom(least int) *ctree.Expr {
	left := p.cast()
	for p.token.Precedence() >= least {
		op := p.advance()
		left = p.binary(op.Pos, ctree.Operator(op.Text), left, p.binaryFrom(op.Precedence()+1))
	}
	return left
}

func (p *parser) beginsTypeInParentheses() bool { return p.token.Is("(") && p.beginsType(p.peek()) }

func (p *parser) cast() *ctree.Expr {
	defer p.descend()()
	if !p.beginsTypeInParentheses() {
		return p.unary()
	}
	at, pending := p.token.Pos, len(p.measures)
	t := p.parenthesisedType()
	measures := p.takeMeasures(pending)
	if p.token.Is("{") {
		return p.postfix(p.compoundLiteral(at, t, measures))
	}
	return p.sequence(append(measures, p.explicit(at, p.cast(), t))...)
}

func (p *parser) compoundLiteral(at cpp.Pos, t *ctype.Type, measures []*ctree.Expr) *ctree.Expr {
	if len(measures) > 0 || t.IsVariable() {
		at.Fail("a compound literal with a variable length in its type is not supported")
	}
	v := &ctree.Symbol{Name: ctree.LiteralName, Pos: at, Type: t}
	if p.function == nil {
		v.Class = ctree.Static
	}
	p.initialise(v)
	e := p.node(ctree.Literal, v.Type, at)
	e.Symbol = v
	v.Init.Walk(func(part *ctree.Expr) { e.Effects = e.Effects || part.Effects })
	return e
}

func (p *parser) unary() *ctree.Expr {
	switch op := p.token; op.Text {
	case "++", "--":
		p.advance()
		return p.increment(op, p.cast())
	case "&":
		return p.addressOf(p.advance().Pos, p.cast())
	case "*":
		return p.dereference(p.advance().Pos, p.cast())
	case "+", "-", "~", "!":
		return p.prefix(p.advance(), p.cast())
	case "sizeof", "_Alignof", "__alignof__":
		return p.measurement(p.advance())
	case "&&":
		p.advance()
		p.identifier()
		return p.unsupported(op.Pos, p.VoidPointer, "the address of a label is not supported")
	case "__real__", "__imag__":
		p.advance()
		p.cast()
		return p.unsupported(op.Pos, p.Floats["double"], "floating point (%s) is not supported", op.Text)
	}
	return p.postfix(p.primary())
}

func (p *parser) postfix(e *ctree.Expr) *ctree.Expr {
	for {
		switch op := p.token; op.Text {
		case "[":
			p.advance()
			e = p.index(e, p.expression())
			p.expect("]")
		case "(":
			e = p.call(e, p.arguments())
		case ".":
			p.advance()
			e = p.selectMember(e, p.identifier())
		case "->":
			p.advance()
			e = p.selectMember(p.dereference(e.Pos, e), p.identifier())
		case "++", "--":
			e = p.increment(p.advance(), e)
			e.Pos, e.Postfix = e.Args[0].Pos, true
		default:
			return e
		}
	}
}

func (p *parser) arguments() (args []*ctree.Expr) {
	p.expect("(")
	for more := !p.token.Is(")"); more; more = p.accept(",") {
		args = append(args, p.value(p.assignment()))
	}
	p.expect(")")
	return args
}

func (p *parser) primary() *ctree.Expr {
	switch t := p.token; {
	case t.Kind == cpp.Number:
		return p.number(p.advance())
	case t.Kind == cpp.Character:
		return p.character(p.advance())
	case t.Kind == cpp.String:
		return p.stringLiteral()
	case t.Is("(") && p.peek().Is("{"):
		return p.statementExpression()
	case p.accept("("):
		e := p.expression()
		p.expect(")")
		return e
	case t.Is("_Generic"):
		return p.genericSelection()
	case isIdentifier(t) && !p.isTypedef(t):
		return p.name(p.advance())
	}
	p.unexpected("an expression")
	return nil
}

func (p *parser) name(name cpp.Token) *ctree.Expr {
	symbol := p.lookUp(name.Text)
	switch {
	case symbol != nil && (symbol.Defined || symbol.Class != ctree.Function || !p.token.Is("(") || !hasBuiltinPrefix(name.Text)):
	case p.function != nil && (name.Is("__func__") || name.Is("__FUNCTION__") || name.Is("__PRETTY_FUNCTION__")):
		return p.functionName(name.Pos)
	case p.token.Is("(") && hasBuiltinPrefix(name.Text):
		return p.builtin(name)
	case p.token.Is("("):
		symbol = p.implicit(name)
	case p.undeclaredCalls[p.Linked[name.Text]]:
		symbol = p.Linked[name.Text]
	default:
		p.undeclared(name)
	}
	if symbol.Class == ctree.Enumerator {
		return p.constant(name.Pos, symbol.Type, symbol.Value)
	}
	e := p.node(ctree.Variable, symbol.Type, name.Pos)
	e.Symbol = symbol
	if symbol.Class == ctree.Automatic {
		e.Refusal = symbol.Refusal
	}
	return e
}

func (p *parser) statementExpression() *ctree.Expr {
	at := p.advance().Pos
	if p.function == nil {
		at.Fail("a statement cannot stand in an expression outside a function")
	}
	body := p.block()
	p.expect(")")
	e := p.node(ctree.Compound, ctype.VoidType, at)
	if result := takeResult(body); result != nil {
		e = p.node(ctree.Compound, result.Type, at, result)
	}
	e.Body = body
	return e
}

// takeResult removes the expression that ends a block, and returns it. As in gcc, labels and empty statements do not hide it.
func takeResult(block *ctree.Stmt) *ctree.Expr {
	for i := len(block.Body) - 1; i >= 0; i-- {
		last := block.Body[i]
		if last.Kind == ctree.Block && len(last.Body) == 0 {
			continue
		}
		for last.Kind == ctree.Labelled && !strings.HasPrefix(last.Label.Name, ctree.AsyncLabel) {
			last = last.Body[0]
		}
		if last.Kind != ctree.Evaluate {
			return nil
		}
		result := last.Expr
		*last = ctree.Stmt{Kind: ctree.Block, Pos: last.Pos}
		return result
	}
	return nil
}

func (p *parser) genericSelection() *ctree.Expr {
	at := p.advance().Pos
	p.expect("(")
	subject := p.value(p.assignment())
	var chosen, otherwise *ctree.Expr
	for p.accept(",") {
		var t *ctype.Type
		if !p.accept("default") {
			t = p.unevaluatedType()
		}
		p.expect(":")
		switch e := p.assignment(); {
		case t == nil:
			otherwise = e
		case p.Compatible(subject.Type, t):
			chosen = e
		}
	}
	p.expect(")")
	switch {
	case subject.Refusal != nil:
		return p.refused(subject, ctype.Int)
	case chosen != nil:
		return chosen
	case otherwise == nil:
		at.Fail("this _Generic has no case for %v", subject.Type)
	}
	return otherwise
}

// unevaluatedType reads a type name whose variable lengths do not run.
func (p *parser) unevaluatedType() *ctype.Type {
	pending := len(p.measures)
	t := p.typeName()
	p.takeMeasures(pending)
	return t
}
