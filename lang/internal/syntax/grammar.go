package syntax

import (
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
)

// grammar is a dialect in one reading.
//
// Declarations and statements with blocks are rules for participle. Each is built when a file first has one,
// because building them all takes longer than checking a small program. Expressions and simple statements,
// which make up a large file, are parsed directly.
type grammar struct {
	dialect Dialect
	reading Reading
	// compounds has the statements with blocks, by their first token.
	compounds map[string]parser[*Stmt]
}

// parser takes one thing from the tokens.
type parser[Result any] func(*lexer.PeekingLexer) (Result, error)

// rule returns the parser for a struct whose tags spell a rule, given how to make a tree of it.
// The rules spell out their own lookahead. With no backtracking, time is linear and errors are exact.
func rule[Rule, Tree any](g *grammar, tree func(*Rule) Tree) parser[Tree] {
	built := sync.OnceValue(func() *participle.Parser[Rule] {
		return participle.MustBuild[Rule](participle.Lexer(tokenTypes{g.dialect}), participle.UseLookahead(0),
			participle.ParseTypeWith(g.expression), participle.ParseTypeWith(g.statements))
	})
	return func(tokens *lexer.PeekingLexer) (result Tree, err error) {
		parsed, err := built().ParseFromLexer(tokens, participle.AllowTrailing(true))
		if err != nil {
			return result, err
		}
		return tree(parsed), nil
	}
}

// statements is the rules' name for any number of statements.
type statements interface{ trees() []*Stmt }

type statementList []*Stmt

func (l statementList) trees() []*Stmt { return l }

func optionalTrees(s statements) []*Stmt {
	if s == nil {
		return nil
	}
	return s.trees()
}

// statements parses up to the first token that starts no statement.
func (g *grammar) statements(tokens *lexer.PeekingLexer) (statements, error) {
	var list statementList
	p := &statementParser{exprParser: g.exprParser(tokens), source: tokens, compounds: g.compounds}
	for {
		s := p.labelled()
		if s == nil || p.err != nil {
			return list, p.err
		}
		list = append(list, s)
	}
}

// statementParser keeps its first error too. A method that returns a statement returns nil if none starts there.
type statementParser struct {
	exprParser
	source    *lexer.PeekingLexer
	compounds map[string]parser[*Stmt]
}

func (p *statementParser) labelled() *Stmt {
	var labels []Name
	for p.source.Peek().Type == Label {
		labels = append(labels, nameOf(*p.source.Next()))
		p.source.Next() // the colon, without which it would be no Label
	}
	var s *Stmt
	if p.dialect == CProver {
		s = p.cproverStatement(labels)
	} else {
		s = p.broadcastStatement()
	}
	if s != nil {
		s.Labels = labels
	} else if labels != nil {
		p.lacks(aStatement)
	}
	return s
}

func (p *statementParser) compound() *Stmt {
	first := p.source.Peek()
	parse := p.compounds[first.Value]
	if parse == nil || first.Type == Ident {
		return nil
	}
	s, err := parse(p.source)
	if err != nil {
		p.fail(err)
		return &Stmt{}
	}
	p.accept(";")
	return s
}

// simple parses a statement with no block, whose parts the function fills in. That reports false if none starts here.
func (p *statementParser) simple(parts func(s *Stmt, keyword string) bool) *Stmt {
	start, first := p.source.RawCursor(), p.source.Peek()
	s, keyword := &Stmt{Kind: Assign, Pos: placeOf(first.Pos)}, ""
	if first.Type == Keyword {
		s.Kind, keyword = keywordKinds[first.Value], first.Value
	}
	if !parts(s, keyword) {
		return nil
	}
	s.Text = p.textFrom(start)
	// The last statement of a block of the CPROVER dialect needs no semicolon.
	if p.dialect == Broadcast || !ClosesBlock(*p.source.Peek()) {
		p.expect(";")
	}
	return s
}

func (p *statementParser) textFrom(start lexer.RawCursor) string {
	return oneLine(p.source.Range(start, p.source.RawCursor()))
}

// commaList parses one or more items.
func commaList[Item any](p *statementParser, item func() Item) []Item {
	list := []Item{item()}
	for p.accept(",") {
		list = append(list, item())
	}
	return list
}

func (p *statementParser) label() Name {
	if kind := p.source.Peek().Type; kind != Ident && kind != Number {
		p.lacks("a label")
		return Name{}
	}
	return nameOf(*p.source.Next())
}

// callFollows reports whether a name and a parenthesis come next.
func (p *statementParser) callFollows() bool {
	defer p.source.LoadCheckpoint(p.source.MakeCheckpoint())
	return p.source.Next().Type == Ident && p.source.Peek().Value == "("
}

// call parses a name with its arguments.
func (p *statementParser) call(s *Stmt, argument func() *Expr) {
	s.Name = Name{placeOf(p.source.Peek().Pos), p.name()}
	p.expect("(")
	if p.startsExpression() {
		s.Values = commaList(p, argument)
	}
	p.expect(")")
}

// assigned parses the right side of an assignment.
func (p *statementParser) assigned(s *Stmt) {
	s.Values = commaList(p, p.conditional)
	if p.accept("constrain") {
		s.Cond = p.conditional()
	}
}

// startsExpression is for where one is optional.
func (p *statementParser) startsExpression() bool {
	next := p.source.Peek()
	return next.Type != Punct && !next.EOF() && !ClosesBlock(*next) || expressionPunctuation[next.Value]
}

var expressionPunctuation = text.WordSet("( [ ! ~ ' - * ?")
