package syntax

import (
	"unicode/utf8"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// variable is a name in a rule. It parses itself, which spares participle's reflection.
type variable Name

func (v *variable) Parse(tokens *lexer.PeekingLexer) error {
	if kind := tokens.Peek().Type; kind != Ident && kind != RunOn {
		return participle.NextMatch
	}
	*v = variable(nameOf(*tokens.Next()))
	return nil
}

func nameOf(token lexer.Token) Name { return Name{placeOf(token.Pos), token.Value} }

func names(words []variable) []Name {
	list := make([]Name, len(words))
	for i, word := range words {
		list[i] = Name(word)
	}
	return list
}

var keywordKinds = map[string]StmtKind{
	"skip": Skip, "goto": Goto, "assume": Assume, "assert": Assert, "abortif": Assert, "enforce": Enforce,
	"call": Call, "return": Return, "dead": Dead, "sync": Sync, "if": If, "elsif": If, "while": While, "atomic": Atomic,
	"end_thread": EndThread, "atomic_begin": AtomicBegin, "atomic_end": AtomicEnd,
	"await": Await, "either": Either, "for": For, "break": Break,
}

// newStmt starts a statement with blocks from the tokens of its head.
func newStmt(tokens []lexer.Token) *Stmt {
	return &Stmt{Kind: keywordKinds[tokens[0].Value], Pos: placeOf(tokens[0].Pos), Text: oneLine(tokens)}
}

// started wraps a statement that runs in a new thread.
func started(at lexer.Position, child *Stmt) *Stmt {
	return &Stmt{Kind: Start, Pos: placeOf(at), Text: "start_thread " + child.Text, Body: []*Stmt{child}}
}

// oneLine joins tokens, with one space wherever the source has a gap.
func oneLine(tokens []lexer.Token) string {
	if len(tokens) == 1 {
		return tokens[0].Value
	}
	var short [256]byte
	line := short[:0]
	for i, token := range tokens {
		if i > 0 && apart(tokens[i-1], token) {
			line = append(line, ' ')
		}
		line = append(line, token.Value...)
	}
	return string(line)
}

// apart reports whether the source has a gap between two tokens, whose values may be longer than their spellings.
func apart(left, right lexer.Token) bool {
	columns, width := right.Pos.Column-left.Pos.Column, utf8.RuneCountInString(left.Value)
	if left.Type == Punct && right.Pos.Offset-left.Pos.Offset > columns {
		width = 1 // a symbol
	}
	return right.Pos.Line > left.Pos.Line || columns > width || left.Type != Punct && right.Type != Punct
}
