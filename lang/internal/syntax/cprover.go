package syntax

import (
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
)

// The grammar of the CPROVER dialect.

type cproverFile struct {
	Items []cproverItem `parser:"@@*"`
}

type cproverItem struct {
	Declaration *declaration `parser:"  @@"`
	Procedure   *procedure   `parser:"| @@"`
}

type declaration struct {
	ThreadLocal bool       `parser:"'decl':Keyword @'thread_local'?"`
	Names       []declared `parser:"@@ (',' @@)* ';'"`
}

// k values belong to the last k names, which covers "a := 0, b := 1" and "a, b := 0, 1".
type declared struct {
	Name   lexer.Token `parser:"@Ident"`
	Values []literal   `parser:"( ':=' @@ ( (?= ',' (?! Ident)) ',' @@ )* )?"`
}

type literal struct {
	Spelling string `parser:"@('0' | '1' | '*' | 'T':Keyword | 'F':Keyword)"`
}

type procedure struct {
	Type    string             `parser:"(?= 'dfs':Keyword | 'void' | 'bool' | Ident '(') 'dfs':Keyword? @('void' | 'bool')?"`
	Width   lexer.Token        `parser:"('<' @Number '>')?"`
	Name    lexer.Token        `parser:"@Ident"`
	Params  []variable         `parser:"'(' (@@ (',' @@)*)? ')'"`
	Opening lexer.Token        `parser:"@'begin'"`
	Locals  []declaration      `parser:"@@*"`
	Body    []cproverStatement `parser:"@@*"`
	Closing lexer.Token        `parser:"@'end' ';'?"`
}

type cproverStatement struct {
	Prefix prefix      `parser:"@@"`
	Start  lexer.Token `parser:"@'start_thread':Keyword?"`
	Body   cproverBody `parser:"@@"`
}

type cproverBody struct {
	Simple *cproverSimple `parser:"  @@"`
	End    *terminator    `parser:"  @@"`
	If     *cproverIf     `parser:"| @@ ';'?"`
	While  *cproverWhile  `parser:"| @@ ';'?"`
}

// terminator is a semicolon, which the last statement of a block may omit.
type terminator struct{}

// Parse is written by hand because participle has no alternative that consumes nothing.
func (*terminator) Parse(tokens *lexer.PeekingLexer) error {
	switch next := tokens.Peek(); {
	case next.Value == ";":
		tokens.Next()
	case !ClosesBlock(*next):
		return &mismatch{found: *next, wanted: quoted(";")}
	}
	return nil
}

type cproverSimple struct {
	Tokens     []lexer.Token
	Word       bool               `parser:"  @('skip':Keyword | 'end_thread':Keyword | 'atomic_begin':Keyword | 'atomic_end':Keyword)"`
	Call       *call              `parser:"| (?= 'call':Keyword | Ident '(') 'call':Keyword? @@"`
	Assignment *cproverAssignment `parser:"| @@"`
	Gotos      []label            `parser:"| 'goto' @@ (',' @@)*"`
	Cond       expression         `parser:"| ('assume' | 'assert' | 'abortif' | 'enforce') @@"`
	Results    []expression       `parser:"| 'return' (@@ (',' @@)*)?"`
	Sync       bool               `parser:"| @'sync' (Ident | Number)?"`
	Dead       []variable         `parser:"| 'dead' @@ (',' @@)*"`
}

type call struct {
	Callee lexer.Token  `parser:"@Ident"`
	Args   []expression `parser:"'(' (@@ (',' @@)*)? ')'"`
}

type cproverAssignment struct {
	Targets []variable `parser:"@@ (',' @@)*"`
	Source  rightSide  `parser:"':=' @@"`
}

type rightSide struct {
	Call       *call        `parser:"  (?= Ident '(') @@"`
	Values     []expression `parser:"| @@ (',' @@)*"`
	Constraint expression   `parser:"  ('constrain' @@)?"`
}

type cproverIf struct {
	Head    ifHead             `parser:"@@ 'then'"`
	Body    []cproverStatement `parser:"@@*"`
	Arms    []elsifArm         `parser:"@@*"`
	Else    []cproverStatement `parser:"('else' @@*)?"`
	Closing bool               `parser:"@'fi'"`
}

type elsifArm struct {
	Head elsifHead          `parser:"@@ 'then'"`
	Body []cproverStatement `parser:"@@*"`
}

type elsifHead struct {
	Tokens []lexer.Token
	Cond   expression `parser:"'elsif' @@"`
}

type cproverWhile struct {
	Head whileHead          `parser:"@@ 'do'"`
	Body []cproverStatement `parser:"@@* 'od'"`
}

// maxResults keeps "bool<k>" from asking for more memory than the file is worth.
const maxResults = 1_000

func (f *cproverFile) tree() (*File, error) {
	file := &File{Dialect: CProver}
	for _, item := range f.Items {
		if d := item.Declaration; d != nil {
			decls, err := d.decls(!d.ThreadLocal)
			if err != nil {
				return nil, err
			}
			file.Globals = append(file.Globals, decls...)
			continue
		}
		p, err := item.Procedure.tree()
		if err != nil {
			return nil, err
		}
		file.Procedures = append(file.Procedures, p)
	}
	resolveBorrowed(file.Procedures)
	return file, nil
}

func (d declaration) decls(shared bool) ([]Decl, error) {
	var decls []Decl
	waiting := 0 // names since the last value
	for _, v := range d.Names {
		decls = append(decls, Decl{Name: nameOf(v.Name), Shared: shared, Init: literals["*"]})
		waiting++
		if len(v.Values) > waiting {
			return nil, errorAt(placeOf(v.Name.Pos), "%s but %s", text.Count(waiting, "name"), text.Count(len(v.Values), "initial value"))
		}
		for i, value := range v.Values {
			decls[len(decls)-len(v.Values)+i].Init, waiting = literals[value.Spelling], 0
		}
	}
	return decls, nil
}

func (p *procedure) tree() (*Procedure, error) {
	tree := &Procedure{Name: nameOf(p.Name), Body: cproverTrees(p.Body), Begin: placeOf(p.Opening.Pos), End: placeOf(p.Closing.Pos)}
	if p.Width.Value != "" {
		width, err := strconv.Atoi(p.Width.Value)
		if err != nil || width > maxResults || p.Type != "bool" {
			return nil, errorAt(placeOf(p.Width.Pos), "a result type is void, bool, or bool<k> with k up to the limit of %d", maxResults)
		}
		tree.Results = width
	} else if p.Type == "bool" {
		tree.Results = 1
	}
	for _, param := range p.Params {
		tree.Params = append(tree.Params, Decl{Name: Name(param), Init: literals["*"]})
	}
	for _, d := range p.Locals {
		decls, err := d.decls(false)
		if err != nil {
			return nil, err
		}
		tree.Locals = append(tree.Locals, decls...)
	}
	return tree, nil
}

func cproverTrees(statements []cproverStatement) []*Stmt {
	body := make([]*Stmt, len(statements))
	for i, s := range statements {
		tree := s.Body.tree()
		if s.Start.Value != "" {
			tree = started(s.Start.Pos, tree)
		}
		if slices.ContainsFunc(s.Prefix.labels, func(l Name) bool { return strings.HasPrefix(l.Text, "ASYNC_") }) {
			tree = started(lexer.Position{Line: tree.Pos.Line, Column: tree.Pos.Column}, tree)
		}
		tree.Labels = s.Prefix.labels
		body[i] = tree
	}
	return body
}

func (b cproverBody) tree() *Stmt {
	switch {
	case b.Simple != nil:
		return b.Simple.tree()
	case b.If != nil:
		return b.If.tree()
	}
	loop := newStmt(b.While.Head.Tokens)
	loop.Cond, loop.Body = b.While.Head.Cond.tree(), cproverTrees(b.While.Body)
	return loop
}

func (c *cproverSimple) tree() *Stmt {
	s := newStmt(c.Tokens)
	s.Gotos, s.Cond, s.Values = names(c.Gotos), optionalTree(c.Cond), trees(c.Results)
	if c.Tokens[0].Value == "abortif" {
		s.Cond = &Expr{Kind: Not, Pos: s.Cond.Pos, Args: []*Expr{s.Cond}}
	}
	for _, v := range c.Dead {
		s.Values = append(s.Values, v.read())
	}
	called := c.Call
	if a := c.Assignment; a != nil {
		for _, v := range a.Targets {
			s.Targets = append(s.Targets, v.read())
		}
		s.Values, s.Cond, called = trees(a.Source.Values), optionalTree(a.Source.Constraint), a.Source.Call
	}
	if called != nil {
		s.Kind, s.Name, s.Values = Call, nameOf(called.Callee), trees(called.Args)
	}
	return s
}

func (c *cproverIf) tree() *Stmt {
	rest := cproverTrees(c.Else)
	for _, arm := range slices.Backward(c.Arms) {
		s := newStmt(arm.Head.Tokens)
		s.Cond, s.Body, s.Else = arm.Head.Cond.tree(), cproverTrees(arm.Body), rest
		rest = []*Stmt{s}
	}
	s := newStmt(c.Head.Tokens)
	s.Cond, s.Body, s.Else = c.Head.Cond.tree(), cproverTrees(c.Body), rest
	return s
}
