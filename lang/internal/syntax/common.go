package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/template"
)

// This file has the grammar rules that both dialects use.

type label struct {
	Token lexer.Token `parser:"@(Ident | Number)"`
}

type variable struct {
	Token lexer.Token `parser:"@Ident"`
}

func nameOf(token lexer.Token) Name { return Name{placeOf(token.Pos), token.Value} }

func labelNames(labels []label) []Name {
	names := make([]Name, len(labels))
	for i, l := range labels {
		names[i] = nameOf(l.Token)
	}
	return names
}

func (v variable) read() *Expr {
	return &Expr{Op: template.Read, Pos: placeOf(v.Token.Pos), Name: v.Token.Value}
}

var keywordKinds = map[string]StmtKind{
	"skip": Skip, "goto": Goto, "assume": Assume, "assert": Assert, "abortif": Assert, "enforce": Enforce,
	"return": Return, "dead": Dead, "sync": Sync, "if": If, "elsif": If, "while": While, "atomic": Atomic,
	"end_thread": EndThread, "atomic_begin": AtomicBegin, "atomic_end": AtomicEnd,
}

// newStmt starts the statement that has the given tokens. With no leading keyword it is an assignment.
func newStmt(tokens []lexer.Token) *Stmt {
	s := &Stmt{Kind: Assign, Pos: placeOf(tokens[0].Pos), Text: oneLine(tokens)}
	if tokens[0].Type == Keyword {
		s.Kind = keywordKinds[tokens[0].Value]
	}
	return s
}

// started wraps a statement that runs in a new thread.
func started(at lexer.Position, child *Stmt) *Stmt {
	return &Stmt{Kind: Start, Pos: placeOf(at), Text: "start_thread " + child.Text, Body: []*Stmt{child}}
}

// oneLine joins tokens, with one space wherever the source has a gap.
func oneLine(tokens []lexer.Token) string {
	var line strings.Builder
	for i, token := range tokens {
		if i > 0 {
			before := tokens[i-1]
			if token.Pos.Line > before.Pos.Line || token.Pos.Column > before.Pos.Column+utf8.RuneCountInString(before.Value) ||
				infixSymbol(before) {
				line.WriteByte(' ')
			}
		}
		line.WriteString(token.Value)
	}
	return line.String()
}

// infixSymbol is true of the operators whose spelling may be longer than the symbol in the source.
func infixSymbol(token lexer.Token) bool { return token.Type == Punct && len(token.Value) > 1 }
