package syntax

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar of the broadcast dialect's statements.

func broadcastGrammar() *grammar {
	g := &grammar{dialect: Broadcast}
	g.compounds = map[string]parser[*Stmt]{
		"if": rule(g, (*broadcastIf).tree), "while": rule(g, (*broadcastWhile).tree), "atomic": rule(g, (*atomicBlock).tree),
		"either": rule(g, (*either).tree), "for": rule(g, (*forLoop).tree), "{": rule(g, (*block).tree),
	}
	return g
}

func (p *statementParser) broadcastStatement() *Stmt {
	if s := p.compound(); s != nil {
		return s
	}
	first := *p.source.Peek()
	if first.Type != Keyword || !p.accept("start_thread") {
		return p.simple(p.broadcastParts)
	}
	if p.source.Peek().Value != "goto" {
		p.lacks(quoted("goto"))
		return nil
	}
	return started(first.Pos, p.simple(p.broadcastParts))
}

func (p *statementParser) broadcastParts(s *Stmt, keyword string) bool {
	switch keyword {
	case "skip", "end_thread", "atomic_begin", "atomic_end", "break":
		p.source.Next()
	case "goto":
		p.source.Next()
		s.Gotos = commaList(p, p.label)
	case "assume", "assert", "await":
		p.source.Next()
		s.Cond = p.conditional()
	default:
		switch first := p.source.Peek(); {
		case p.callFollows():
			p.macroCall(s)
		case first.Type == Ident || first.Value == "[":
			p.broadcastAssignment(s)
		default:
			return false
		}
	}
	return true
}

func (p *statementParser) macroCall(s *Stmt) {
	s.Kind = Expand
	p.call(s, func() *Expr {
		start, value := p.source.RawCursor(), p.conditional()
		s.Arguments = append(s.Arguments, p.textFrom(start))
		return value
	})
}

func (p *statementParser) broadcastAssignment(s *Stmt) {
	s.Targets = commaList(p, p.place)
	switch sign := *p.source.Peek(); {
	case p.accept("++") || p.accept("--"):
		s.Update, s.Values = broadcastInfixes[sign.Value[:1]].Operator, []*Expr{{Kind: Integer, Pos: placeOf(sign.Pos), Number: 1}}
	case p.accept("+=") || p.accept("-="):
		s.Update, s.Values = broadcastInfixes[sign.Value[:1]].Operator, []*Expr{p.conditional()}
	default:
		p.expect("=")
		p.assigned(s)
	}
}

type broadcastIf struct {
	Arms []broadcastArm `parser:"@@ ( (?= 'else' 'if') 'else' @@ )*"`
	Else *block         `parser:"('else':Keyword @@)?"`
}

type broadcastArm struct {
	Head ifHead `parser:"@@"`
	Body block  `parser:"@@"`
}

type ifHead struct {
	Tokens []lexer.Token
	Cond   expression `parser:"'if' @@"`
}

type broadcastWhile struct {
	Head whileHead `parser:"@@"`
	Body block     `parser:"@@"`
}

type whileHead struct {
	Tokens []lexer.Token
	Cond   expression `parser:"'while' @@"`
}

type atomicBlock struct {
	Tokens []lexer.Token
	Body   block `parser:"'atomic' @@"`
}

type either struct {
	Keyword  lexer.Token `parser:"@'either'"`
	Branches []block     `parser:"@@ ('or':Keyword @@)*"`
}

type forLoop struct {
	Keyword  lexer.Token `parser:"@'for'"`
	Variable variable    `parser:"@@ 'in'"`
	Bounds   bounds      `parser:"@@"`
	Body     block       `parser:"@@"`
}

type block struct {
	Pos     lexer.Position
	Body    statements  `parser:"'{' @@"`
	Closing lexer.Token `parser:"@'}'"`
}

func (b *broadcastIf) tree() *Stmt {
	var rest []*Stmt
	if b.Else != nil {
		rest = b.Else.Body.trees()
	}
	for _, arm := range slices.Backward(b.Arms) {
		s := newStmt(arm.Head.Tokens)
		s.Cond, s.Body, s.Else = arm.Head.Cond.tree(), arm.Body.Body.trees(), rest
		rest = []*Stmt{s}
	}
	return rest[0]
}

func (w *broadcastWhile) tree() *Stmt {
	loop := newStmt(w.Head.Tokens)
	loop.Cond, loop.Body = w.Head.Cond.tree(), w.Body.Body.trees()
	return loop
}

func (a *atomicBlock) tree() *Stmt {
	atomic := newStmt(a.Tokens[:1])
	atomic.Body, atomic.End, atomic.tokens = a.Body.Body.trees(), placeOf(a.Body.Closing.Pos), a.Tokens
	return atomic
}

func (e *either) tree() *Stmt {
	choice := newStmt([]lexer.Token{e.Keyword})
	for _, branch := range e.Branches {
		choice.Body = append(choice.Body, branch.tree())
	}
	return choice
}

func (f *forLoop) tree() *Stmt {
	loop := newStmt([]lexer.Token{f.Keyword})
	loop.Name, loop.Body = Name(f.Variable), f.Body.Body.trees()
	loop.Values = []*Expr{f.Bounds.Min.tree(), f.Bounds.Max.tree()}
	return loop
}

func (b *block) tree() *Stmt { return &Stmt{Kind: Block, Pos: placeOf(b.Pos), Body: b.Body.trees()} }
