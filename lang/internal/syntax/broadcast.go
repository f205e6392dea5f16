package syntax

import (
	"slices"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar of the broadcast dialect's statements.

type broadcastStatement struct {
	Prefix prefix        `parser:"@@"`
	Body   broadcastBody `parser:"@@"`
}

type broadcastBody struct {
	Simple *broadcastSimple `parser:"  @@ ';'"`
	Start  *startThread     `parser:"| @@ ';'"`
	If     *broadcastIf     `parser:"| @@ ';'?"`
	While  *broadcastWhile  `parser:"| @@ ';'?"`
	Atomic *atomicBlock     `parser:"| @@ ';'?"`
	Either *either          `parser:"| @@ ';'?"`
	For    *forLoop         `parser:"| @@ ';'?"`
	Block  *block           `parser:"| @@ ';'?"`
}

type broadcastSimple struct {
	Tokens     []lexer.Token
	Assignment *broadcastAssignment `parser:"  @@"`
	Gotos      []label              `parser:"| 'goto' @@ (',' @@)*"`
	Cond       expression           `parser:"| ('assume' | 'assert' | 'await') @@"`
	Word       bool                 `parser:"| @('skip' | 'end_thread' | 'atomic_begin' | 'atomic_end' | 'break')"`
	Call       *macroCall           `parser:"| @@"`
}

type broadcastAssignment struct {
	Targets    []target     `parser:"@@ (',' @@)*"`
	Values     []expression `parser:"( '=' @@ (',' @@)*"`
	Constraint expression   `parser:"  ('constrain' @@)?"`
	Update     lexer.Token  `parser:"| @('++' | '--') | @('+=' | '-=')"`
	Amount     expression   `parser:"  @@ )"`
}

type target struct{ place *Expr }

func (t *target) Parse(tokens *lexer.PeekingLexer) error {
	start := tokens.MakeCheckpoint()
	first := tokens.Next()
	isPlace := first.Value == "[" || first.Type == Ident && tokens.Peek().Value != "("
	tokens.LoadCheckpoint(start)
	if !isPlace {
		return participle.NextMatch
	}
	p := exprParser{tokens: tokens, dialect: Broadcast}
	t.place = p.place()
	return p.err
}

type macroCall struct {
	Macro variable   `parser:"@@"`
	Args  []argument `parser:"'(' (@@ (',' @@)*)? ')'"`
}

type argument struct {
	Tokens []lexer.Token
	Value  expression `parser:"@@"`
}

type startThread struct {
	Pos  lexer.Position
	Jump childGoto `parser:"'start_thread' @@"`
}

type childGoto struct {
	Tokens []lexer.Token
	Gotos  []label `parser:"'goto' @@ (',' @@)*"`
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
	Body    []broadcastStatement `parser:"'{' @@*"`
	Closing lexer.Token          `parser:"@'}'"`
}

func broadcastTrees(statements []broadcastStatement) []*Stmt {
	body := make([]*Stmt, len(statements))
	for i, s := range statements {
		body[i] = s.Body.tree()
		body[i].Labels = s.Prefix.labels
	}
	return body
}

func (b broadcastBody) tree() *Stmt {
	switch {
	case b.Simple != nil:
		return b.Simple.tree()
	case b.Start != nil:
		jump := newStmt(b.Start.Jump.Tokens)
		jump.Gotos = names(b.Start.Jump.Gotos)
		return started(b.Start.Pos, jump)
	case b.If != nil:
		return b.If.tree()
	case b.While != nil:
		loop := newStmt(b.While.Head.Tokens)
		loop.Cond, loop.Body = b.While.Head.Cond.tree(), broadcastTrees(b.While.Body.Body)
		return loop
	case b.Atomic != nil:
		atomic := newStmt(b.Atomic.Tokens[:1])
		atomic.Body, atomic.End, atomic.tokens = broadcastTrees(b.Atomic.Body.Body), placeOf(b.Atomic.Body.Closing.Pos), b.Atomic.Tokens
		return atomic
	case b.Either != nil:
		choice := newStmt([]lexer.Token{b.Either.Keyword})
		for _, branch := range b.Either.Branches {
			choice.Body = append(choice.Body, branch.tree())
		}
		return choice
	case b.For != nil:
		loop := newStmt([]lexer.Token{b.For.Keyword})
		loop.Name, loop.Body = Name(b.For.Variable), broadcastTrees(b.For.Body.Body)
		loop.Values = []*Expr{b.For.Bounds.Min.tree(), b.For.Bounds.Max.tree()}
		return loop
	}
	return b.Block.tree()
}

func (b *block) tree() *Stmt {
	return &Stmt{Kind: Block, Pos: placeOf(b.Pos), Body: broadcastTrees(b.Body)}
}

func (b *broadcastSimple) tree() *Stmt {
	s := newStmt(b.Tokens)
	s.Gotos, s.Cond = names(b.Gotos), optionalTree(b.Cond)
	if b.Assignment != nil {
		b.Assignment.fill(s)
	}
	if b.Call != nil {
		s.Kind, s.Name = Expand, Name(b.Call.Macro)
		for _, arg := range b.Call.Args {
			s.Values, s.Arguments = append(s.Values, arg.Value.tree()), append(s.Arguments, oneLine(arg.Tokens))
		}
	}
	return s
}

func (a *broadcastAssignment) fill(s *Stmt) {
	s.Values, s.Cond = trees(a.Values), optionalTree(a.Constraint)
	for _, t := range a.Targets {
		s.Targets = append(s.Targets, t.place)
	}
	if sign := a.Update.Value; sign != "" {
		amount := optionalTree(a.Amount)
		if amount == nil {
			amount = &Expr{Kind: Integer, Pos: placeOf(a.Update.Pos), Number: 1}
		}
		s.Update, s.Values = broadcastInfixes[sign[:1]].Operator, []*Expr{amount}
	}
}

func (b *broadcastIf) tree() *Stmt {
	var rest []*Stmt
	if b.Else != nil {
		rest = broadcastTrees(b.Else.Body)
	}
	for _, arm := range slices.Backward(b.Arms) {
		s := newStmt(arm.Head.Tokens)
		s.Cond, s.Body, s.Else = arm.Head.Cond.tree(), broadcastTrees(arm.Body.Body), rest
		rest = []*Stmt{s}
	}
	return rest[0]
}
