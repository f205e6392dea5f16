package syntax

import "github.com/alecthomas/participle/v2/lexer"

// peek returns the next token if it is punctuation.
func (s *Scanner) peek() string {
	rest := s.source[s.pos.Offset:]
	if skipped := blanks(rest); skipped == len(rest) || wordBytes[rest[skipped]] {
		return ""
	}
	if kind, value := s.peekToken(); kind == Punct {
		return value
	}
	return ""
}

// peekToken returns the next token, with keywords as Ident. Its value is empty if there is none.
func (s *Scanner) peekToken() (lexer.TokenType, string) {
	for rest := s.source[s.pos.Offset:]; ; {
		rest = rest[blanks(rest):]
		if rest == "" {
			return lexer.EOF, ""
		}
		kind, value, size := s.classify(rest)
		if kind != Comment || size == 0 {
			return kind, value
		}
		rest = rest[size:]
	}
}

// lookahead reads the rest of a statement without moving the scanner that it copies.
type lookahead struct{ Scanner }

func (s *Scanner) ahead() lookahead {
	l := lookahead{*s}
	l.inStatement = true
	return l
}

// skip returns the next token. Past the statement, or at an error, which the real scanner will meet, its value is empty.
func (l *lookahead) skip() lexer.Token {
	if l.inStatement {
		if token, err := l.Next(); err == nil {
			return token
		}
	}
	return lexer.Token{Type: lexer.EOF}
}
