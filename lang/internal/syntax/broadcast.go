package syntax

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
)

// The grammar of the broadcast dialect.

type broadcastFile struct {
	Sections []section            `parser:"( (?= (Label ':')? ('shared':Keyword | 'local':Keyword)) @@ )*"`
	Body     []broadcastStatement `parser:"@@*"`
}

// A section goes on for as long as the text looks like "name = literal".
type section struct {
	Keyword string        `parser:"(Label ':')? @('shared' | 'local') 'bool'?"`
	First   []initialised `parser:"@@ (',' @@)* ';'"`
	More    []initialised `parser:"( (?= 'bool':Keyword | Ident '=' ('0' | '1' | '*' | 'true' | 'false') (';' | ',' Ident '=')) 'bool'? @@ (',' @@)* ';' )*"`
}

type initialised struct {
	Name  lexer.Token `parser:"@Ident"`
	Value literal     `parser:"'=' @@"`
}

type literal struct {
	Spelling string `parser:"@('0' | '1' | '*' | 'true':Keyword | 'false':Keyword | 'T':Keyword | 'F':Keyword)"`
}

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
}

type broadcastSimple struct {
	Tokens     []lexer.Token
	Assignment *broadcastAssignment `parser:"  @@"`
	Gotos      []label              `parser:"| 'goto' @@ (',' @@)*"`
	Cond       expression           `parser:"| ('assume' | 'assert') @@"`
	Word       bool                 `parser:"| @('skip' | 'end_thread' | 'atomic_begin' | 'atomic_end')"`
}

type broadcastAssignment struct {
	Targets    []target     `parser:"@@ (',' @@)*"`
	Values     []expression `parser:"'=' @@ (',' @@)*"`
	Constraint expression   `parser:"('constrain' @@)?"`
}

type target struct {
	Pos     lexer.Position
	Active  *variable `parser:"  @@"`
	Passive *variable `parser:"| '[' @@ ']'"`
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
	Keyword lexer.Token `parser:"@'atomic'"`
	Body    block       `parser:"@@"`
}

type block struct {
	Body    []broadcastStatement `parser:"'{' @@*"`
	Closing lexer.Token          `parser:"@'}'"`
}

func (f *broadcastFile) tree() *File {
	file := &File{Dialect: Broadcast}
	for _, s := range f.Sections {
		for i, v := range slices.Concat(s.First, s.More) {
			file.Globals = append(file.Globals, Decl{
				Name: nameOf(v.Name), Shared: s.Keyword == "shared", Init: literals[v.Value.Spelling], Bare: i >= len(s.First),
			})
		}
	}
	file.Procedures = []*Procedure{{Name: Name{text.Pos{Line: 1, Column: 1}, "main"}, Body: broadcastTrees(f.Body)}}
	return file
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
		jump.Gotos = labelNames(b.Start.Jump.Gotos)
		return started(b.Start.Pos, jump)
	case b.If != nil:
		return b.If.tree()
	case b.While != nil:
		loop := newStmt(b.While.Head.Tokens)
		loop.Cond, loop.Body = b.While.Head.Cond.tree(), broadcastTrees(b.While.Body.Body)
		return loop
	}
	atomic := newStmt([]lexer.Token{b.Atomic.Keyword})
	atomic.Body, atomic.End = broadcastTrees(b.Atomic.Body.Body), placeOf(b.Atomic.Body.Closing.Pos)
	return atomic
}

func (b *broadcastSimple) tree() *Stmt {
	s := newStmt(b.Tokens)
	s.Gotos, s.Cond = labelNames(b.Gotos), optionalTree(b.Cond)
	if a := b.Assignment; a != nil {
		s.Values, s.Cond = trees(a.Values), optionalTree(a.Constraint)
		for _, t := range a.Targets {
			s.Targets = append(s.Targets, t.tree())
		}
	}
	return s
}

func (t target) tree() *Expr {
	if t.Active != nil {
		return t.Active.read()
	}
	e := t.Passive.read()
	e.Pos, e.Bracketed = placeOf(t.Pos), true
	return e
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
