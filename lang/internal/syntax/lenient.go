package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
)

// LenientScanner reads text that is still being typed. It passes over what is no token,
// and ends an unfinished statement at a line that cannot go on with it. In a sound program it differs from Scanner in nothing.
type LenientScanner struct {
	Scanner
	// valued is whether the statement has had its "=", and colons counts those that its "?" and quantifiers wait for.
	valued bool
	colons int
}

// NewLenientScanner starts at the beginning of source. It tells the dialect even if the first line is unfinished.
func NewLenientScanner(source string) *LenientScanner {
	s := &LenientScanner{Scanner: *NewScanner(source, Recognise(source))}
	probe := *s
	first := probe.nextToken()
	next := first
	for !next.EOF() && next.Pos.Line == first.Pos.Line {
		next = probe.nextToken()
	}
	if Recognise(source[next.Pos.Offset:]) == CProver {
		s.dialect = CProver
	}
	return s
}

// Dialect returns the one that is being read.
func (s *LenientScanner) Dialect() Dialect { return s.dialect }

func (s *LenientScanner) nextToken() lexer.Token {
	for {
		if token := s.Scan(); token.Type != Comment {
			return token
		}
	}
}

// Scan returns the next token or comment. A comment that is never closed takes the rest of the text.
func (s *LenientScanner) Scan() lexer.Token {
	for {
		s.advance(blanks(s.source[s.pos.Offset:]))
		if s.inStatement && s.pos.Line > s.previous.Pos.Line && s.startsAfresh() {
			s.inStatement, s.listed = false, false
		}
		token, err := s.Scanner.Scan()
		rest := s.source[s.pos.Offset:]
		switch {
		case err == nil:
			s.note(token)
			return token
		case strings.HasPrefix(rest, "/*"):
			s.advance(len(rest))
			return lexer.Token{Type: Comment, Value: rest, Pos: token.Pos}
		}
		_, first := utf8.DecodeRuneInString(rest)
		s.advance(max(first, len(rest)-len(strings.TrimLeftFunc(rest, s.inWord))))
	}
}

func (s *LenientScanner) note(token lexer.Token) {
	switch {
	case token.Type == Comment:
	case s.role != Inner:
		s.valued, s.colons = false, 0
	case token.Value == "=":
		s.valued = true
	case token.Value == "?" && s.followsOperand, token.Type == Keyword && binds(token.Value):
		s.colons++
	case token.Value == ":":
		s.colons--
	}
}

// joiningWords are those that can follow an operand.
var joiningWords = text.WordSet("constrain leadsto in then do begin end fi od else elsif elif")

// startsAfresh reports whether the word ahead cannot belong to the statement so far.
func (s *LenientScanner) startsAfresh() bool {
	rest := s.source[s.pos.Offset:]
	if rest == "" {
		return false
	}
	kind, word, size := s.classify(rest)
	if size == 0 || kind != Ident && kind != Number {
		return false
	}
	ahead := s.Scanner
	ahead.advance(size)
	nextKind, next := ahead.peekToken()
	switch {
	case next == ":" && s.colons <= 0:
		return true
	case joiningWords[word]:
		return false
	case s.endsOperand && (s.valued || s.Section() == ""): // a type is no operand
		return true
	case !keywords[s.dialect][word] || expressionWords[word] || word == "thread_local" || word == "bool" && s.dialect == Broadcast:
		return false
	}
	return nextKind == Ident && !joiningWords[next]
}
