package cparse

import (
	"strings"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/internal/base/text"
)

// label is one with its first mention.
type label struct {
	*ctree.Label
	pos          cpp.Pos
	placed, used bool
}

func (p *parser) newLabel(name cpp.Token, in *scope) *label {
	l := &label{Label: &ctree.Label{Name: name.Text}, pos: name.Pos}
	if in.labels == nil {
		in.labels = map[string]*label{}
	}
	in.labels[name.Text], p.function.labels = l, append(p.function.labels, l)
	return l
}

func (p *parser) label(name cpp.Token) *label {
	for s := p.scope; s != nil; s = s.outer {
		if l := s.labels[name.Text]; l != nil {
			return l
		}
	}
	return p.newLabel(name, p.function.scope)
}

func (p *parser) checkLabels() {
	for _, l := range p.function.labels {
		if l.used && !l.placed {
			l.pos.Fail("there is no label %s", l.Name)
		}
	}
}

// items reads declarations and statements up to a closing brace.
func (p *parser) items() (body []*ctree.Stmt) {
	for !p.token.Is("}") {
		body = append(body, p.item()...)
	}
	return body
}

func (p *parser) item() []*ctree.Stmt {
	var a attributes
	p.attributes(&a)
	switch {
	case p.accept("__label__"):
		for more := true; more; more = p.accept(",") {
			p.newLabel(p.identifier(), p.scope)
		}
		p.expect(";")
		return nil
	case p.beginsDeclaration():
		return p.declarationAfter(a)
	case a.refusal != nil:
		cpp.Raise(a.refusal)
	}
	return []*ctree.Stmt{p.statement()}
}

func (p *parser) beginsDeclaration() bool {
	return p.token.Is("_Static_assert") || p.beginsType(p.token) && !p.peek().Is(":")
}

func (p *parser) block() *ctree.Stmt {
	p.openScope()
	b := &ctree.Stmt{Kind: ctree.Block, Pos: p.expect("{").Pos, Body: p.items()}
	p.closeScope()
	p.advance()
	return b
}

// scoped reads a statement that C makes a block of its own.
func (p *parser) scoped(read func() *ctree.Stmt) *ctree.Stmt {
	p.openScope()
	s := read()
	p.closeScope()
	return s
}

func (p *parser) statement() *ctree.Stmt {
	defer p.descend()()
	p.idleAttributes(&attributes{})
	switch t := p.token; t.Text {
	case ";":
		return &ctree.Stmt{Kind: ctree.Block, Pos: p.advance().Pos}
	case "{":
		return p.block()
	case "if":
		return p.scoped(p.ifStatement)
	case "switch":
		return p.scoped(p.switchStatement)
	case "while", "do", "for":
		return p.scoped(p.loop)
	case "goto", "break", "continue", "return":
		return p.terminated(p.jump())
	case "asm":
		return p.terminated(p.assembly())
	case "case", "default":
		return p.labelling(p.caseLabel())
	}
	if isIdentifier(p.token) && p.peek().Is(":") {
		return p.labelling(p.namedLabel())
	}
	at := p.token.Pos
	return p.terminated(&ctree.Stmt{Kind: ctree.Evaluate, Pos: at, Expr: p.value(p.expression())})
}

func (p *parser) terminated(s *ctree.Stmt) *ctree.Stmt {
	p.expect(";")
	return s
}

func (p *parser) parenthesised(check func(*ctree.Expr) *ctree.Expr) *ctree.Expr {
	p.expect("(")
	e := check(p.expression())
	p.expect(")")
	return e
}

func (p *parser) ifStatement() *ctree.Stmt {
	s := &ctree.Stmt{Kind: ctree.If, Pos: p.advance().Pos, Expr: p.parenthesised(p.condition), Body: []*ctree.Stmt{p.scoped(p.statement)}}
	if p.accept("else") {
		s.Body = append(s.Body, p.scoped(p.statement))
	}
	return s
}

func (p *parser) switchStatement() *ctree.Stmt {
	s := &ctree.Stmt{Kind: ctree.Switch, Pos: p.advance().Pos, Expr: p.parenthesised(p.integer)}
	outer := p.function.subject
	p.function.subject = s.Expr.Type
	s.Body = []*ctree.Stmt{p.scoped(p.statement)}
	p.function.subject = outer
	return s
}

func (p *parser) loop() *ctree.Stmt {
	keyword := p.advance()
	s := &ctree.Stmt{Kind: ctree.While, Pos: keyword.Pos}
	var before []*ctree.Stmt
	switch keyword.Text {
	case "do":
		s.Kind, s.Body = ctree.Do, []*ctree.Stmt{p.scoped(p.statement)}
		p.expect("while")
		s.Expr = p.parenthesised(p.condition)
		return p.terminated(s)
	case "while":
		s.Expr = p.parenthesised(p.condition)
	default:
		p.expect("(")
		if p.beginsDeclaration() {
			before = p.declaration()
		} else if first := p.optional(p.value, ";"); first != nil {
			before = evaluations([]*ctree.Expr{first})
		}
		s.Expr = p.optional(p.condition, ";")
		s.Step = p.optional(p.value, ")")
	}
	s.Body = []*ctree.Stmt{p.scoped(p.statement)}
	return &ctree.Stmt{Kind: ctree.Block, Pos: s.Pos, Body: append(before, s)}
}

func (p *parser) optional(check func(*ctree.Expr) *ctree.Expr, end string) (e *ctree.Expr) {
	if !p.token.Is(end) {
		e = check(p.expression())
	}
	p.expect(end)
	return e
}

func (p *parser) jump() *ctree.Stmt {
	keyword := p.advance()
	s := &ctree.Stmt{Pos: keyword.Pos}
	switch result := p.function.symbol.Type.Elem; {
	case keyword.Is("break"):
		s.Kind = ctree.Break
	case keyword.Is("continue"):
		s.Kind = ctree.Continue
	case keyword.Is("goto") && p.accept("*"):
		p.expression()
		s.Kind, s.Expr = ctree.Evaluate, p.unsupported(s.Pos, ctype.VoidType, "a computed goto is not supported")
	case keyword.Is("goto"):
		l := p.label(p.identifier())
		s.Kind, s.Label, l.used = ctree.Goto, l.Label, true
	case p.token.Is(";"):
		s.Kind = ctree.Return
	case result.Kind == ctype.Void:
		s.Kind, s.Expr = ctree.Return, p.value(p.expression())
	default:
		s.Kind, s.Expr = ctree.Return, p.assigned(p.expression(), result)
	}
	return s
}

func (p *parser) caseLabel() *ctree.Stmt {
	keyword, subject := p.advance(), p.function.subject
	if subject == nil {
		keyword.Pos.Fail("this label is outside a switch")
	}
	if keyword.Is("default") {
		return &ctree.Stmt{Kind: ctree.Default, Pos: keyword.Pos}
	}
	low := p.integerConstant().Value
	s := &ctree.Stmt{Kind: ctree.Case, Pos: keyword.Pos, Low: low, High: low}
	if p.accept("...") {
		s.High = p.integerConstant().Value
	}
	return s
}

func (p *parser) namedLabel() *ctree.Stmt {
	name := p.advance()
	l := p.label(name)
	if l.placed {
		if !strings.HasPrefix(name.Text, ctree.AsyncLabel) {
			name.Pos.Fail("the label %s is defined twice", name.Text)
		}
		l = p.newLabel(name, p.scope)
	}
	l.placed = true
	return &ctree.Stmt{Kind: ctree.Labelled, Pos: name.Pos, Label: l.Label}
}

// labelling reads what follows a label. gcc lets that be a declaration or the end of a block.
func (p *parser) labelling(s *ctree.Stmt) *ctree.Stmt {
	p.expect(":")
	p.idleAttributes(&attributes{})
	if p.token.Is("}") || p.beginsDeclaration() {
		s.Body = []*ctree.Stmt{{Kind: ctree.Block, Pos: s.Pos}}
	} else {
		s.Body = []*ctree.Stmt{p.statement()}
	}
	return s
}

// idleInstructions do nothing under sequential consistency: hints to a spinning processor, and fences.
var idleInstructions = text.Pattern(`(?i)^[\s;]*((rep[\s;]+nop|nop|pause|yield|[lms]fence|isb|d[ms]b( +(sy|ish|ishst|ishld))?|` +
	`lock[\s;]+(add|or)[lq]? +\$0, *(-?\d+)?\(%%?[er]sp\))([ \t]*[;\n][\s;]*|\s*$))*$`)

// assembly accepts only those, and with no operands.
func (p *parser) assembly() *ctree.Stmt {
	at := p.advance().Pos
	for p.accept("volatile") || p.accept("inline") || p.accept("goto") {
	}
	p.expect("(")
	idle := idleInstructions().MatchString(p.plainString())
	for !p.accept(")") {
		switch {
		case p.token.Is("("):
			p.skipBrackets("(", ")")
			idle = false
		case p.token.Kind == cpp.End:
			p.unexpected("')'")
		default:
			idle = p.advance().Kind != cpp.Name && idle
		}
	}
	if idle {
		return &ctree.Stmt{Kind: ctree.Block, Pos: at}
	}
	e := p.unsupported(at, ctype.VoidType, "assembly is not supported")
	e.Kind = ctree.Assembly
	return &ctree.Stmt{Kind: ctree.Evaluate, Pos: at, Expr: e}
}
