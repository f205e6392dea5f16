package syntax

import "github.com/alecthomas/participle/v2/lexer"

// checkDepth runs the expression parser over the rest of a statement, and keeps neither tokens nor trees.
// So a chain such as "!!!..." is refused by the same rule as in parsing, before every token of the file is stored.
func checkDepth(afterLeading Scanner) error {
	tokens := &statementTokens{scanner: afterLeading}
	tokens.Next()
	for !tokens.next.EOF() {
		start := tokens.count
		p := exprParser{tokens: tokens, dialect: afterLeading.dialect, onlyMeasures: true}
		if tokens.last.Type != Ident || tokens.next.Value != "(" { // the parentheses of a call are no level
			p.conditional()
		}
		if p.tooDeep {
			return p.err
		}
		if tokens.count == start { // other faults are left to the grammar, which explains them
			tokens.Next()
		}
	}
	return nil
}

// statementTokens ends where the next statement starts, at a lexical error, or past the limit of tokens.
type statementTokens struct {
	scanner    Scanner
	last, next lexer.Token
	count      int
}

func (s *statementTokens) Peek() *lexer.Token { return &s.next }

func (s *statementTokens) Next() *lexer.Token {
	s.last = s.scanner.previous
	token, err := s.scanner.Next()
	s.count++
	if err != nil || s.scanner.role != Inner || s.count > MaxTokens {
		token = lexer.Token{Type: lexer.EOF, Pos: token.Pos}
	}
	s.next = token
	return &s.last
}
