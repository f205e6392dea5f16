package syntax

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar of the CPROVER dialect's statements.

func cproverGrammar(reading Reading) *grammar {
	g := &grammar{dialect: CProver, reading: reading}
	g.compounds = map[string]parser[*Stmt]{"if": rule(g, (*cproverIf).tree), "while": rule(g, (*cproverWhile).tree)}
	return g
}

func (p *statementParser) cproverStatement(labels []Name) *Stmt {
	first := *p.source.Peek()
	starts := first.Type == Keyword && p.accept("start_thread")
	s := p.compound()
	if s == nil {
		s = p.simple(p.cproverParts)
	}
	if s == nil {
		if starts {
			p.lacks(aStatement)
		}
		return nil
	}
	if starts {
		s = started(first.Pos, s)
	}
	if slices.ContainsFunc(labels, func(l Name) bool { return strings.HasPrefix(l.Text, "ASYNC_") }) {
		s = started(first.Pos, s)
	}
	return s
}

func (p *statementParser) cproverParts(s *Stmt, keyword string) bool {
	switch keyword {
	case "skip", "end_thread", "atomic_begin", "atomic_end":
		p.source.Next()
	case "goto":
		p.source.Next()
		s.Gotos = commaList(p, p.label)
	case "assume", "assert", "enforce", "abortif":
		p.source.Next()
		s.Cond = p.conditional()
		if keyword == "abortif" {
			s.Cond = &Expr{Kind: Not, Pos: s.Cond.Pos, Args: []*Expr{s.Cond}}
		}
	case "return":
		p.source.Next()
		if p.startsExpression() {
			s.Values = commaList(p, p.conditional)
		}
	case "sync":
		p.source.Next()
		if kind := p.source.Peek().Type; kind == Ident || kind == Number {
			p.source.Next()
		}
	case "dead":
		p.source.Next()
		s.Values = commaList(p, p.place)
	case "call":
		p.source.Next()
		p.call(s, p.conditional)
	default:
		if p.source.Peek().Type != Ident {
			return false
		}
		p.assignmentOrCall(s)
	}
	return true
}

func (p *statementParser) assignmentOrCall(s *Stmt) {
	if !p.callFollows() {
		s.Targets = commaList(p, p.place)
		p.expect(":=")
	}
	if p.callFollows() {
		s.Kind = Call
		p.call(s, p.conditional)
	} else {
		p.assigned(s)
	}
}

type cproverIf struct {
	Head    ifHead     `parser:"@@ 'then'"`
	Body    statements `parser:"@@"`
	Arms    []elsifArm `parser:"@@*"`
	Else    statements `parser:"('else' @@)?"`
	Closing bool       `parser:"@'fi'"`
}

type elsifArm struct {
	Head elsifHead  `parser:"@@ 'then'"`
	Body statements `parser:"@@"`
}

type elsifHead struct {
	Tokens []lexer.Token
	Cond   expression `parser:"'elsif' @@"`
}

type cproverWhile struct {
	Head whileHead  `parser:"@@ 'do'"`
	Body statements `parser:"@@ 'od'"`
}

func (c *cproverIf) tree() *Stmt {
	rest := optionalTrees(c.Else)
	for _, arm := range slices.Backward(c.Arms) {
		s := newStmt(arm.Head.Tokens)
		s.Cond, s.Body, s.Else = arm.Head.Cond.tree(), arm.Body.trees(), rest
		rest = []*Stmt{s}
	}
	s := newStmt(c.Head.Tokens)
	s.Cond, s.Body, s.Else = c.Head.Cond.tree(), c.Body.trees(), rest
	return s
}

func (w *cproverWhile) tree() *Stmt {
	loop := newStmt(w.Head.Tokens)
	loop.Cond, loop.Body = w.Head.Cond.tree(), w.Body.trees()
	return loop
}
