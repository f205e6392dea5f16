package syntax

import (
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
	"golang.org/x/text/unicode/norm"

	"bboom/internal/text"
)

// The token types.
const (
	Ident lexer.TokenType = lexer.EOF - 1 - iota
	Keyword
	Number
	Punct
	Comment
)

var keywords = [...]map[string]bool{
	Broadcast: wordSet(`shared local bool true false choose goto assume assert skip if else while atomic
		start_thread end_thread atomic_begin atomic_end constrain`),
	CProver: wordSet(`decl thread_local void bool dfs begin end return T F schoose goto assume assert skip
		if then elsif else fi while do od enforce abortif dead sync
		start_thread end_thread atomic_begin atomic_end constrain`),
}

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var longOperators = []string{"<->", "->", "=>", ":=", "==", "!=", "&&", "||"}

const shortOperators = "()[]{},;:=!~'*&|^?<>"

// symbols spells out what a PDF or a word processor puts in place of operators.
var symbols = map[rune]string{
	'⋆': "*", '∗': "*", '★': "*", '¬': "!", '∧': "&&", '∨': "||", '⊕': "^", '⊻': "^",
	'→': "->", '⟶': "->", '⇒': "->", '↔': "<->", '⟷': "<->", '⇔': "<->", '≠': "!=", '≡': "==", '≔': ":=",
	'’': "'", '‘': "'", '′': "'", '∣': "|", 'ˆ': "^", '˜': "~", '∼': "~",
}

// Scanner splits decoded text into tokens, comments included.
// It is written by hand because participle's regular-expression lexer would dominate the run time.
type Scanner struct {
	source  string
	dialect Dialect
	pos     lexer.Position
}

// NewScanner starts at the beginning of source.
func NewScanner(source string, dialect Dialect) *Scanner {
	return &Scanner{source: source, dialect: dialect, pos: lexer.Position{Line: 1, Column: 1}}
}

// Offset returns where the last token ended.
func (s *Scanner) Offset() int { return s.pos.Offset }

// Scan returns the next token or comment. Its value is in plain ASCII spelling where there is one.
func (s *Scanner) Scan() (lexer.Token, error) {
	rest := s.source[s.pos.Offset:]
	blanks := 0
	for blanks < len(rest) && (rest[blanks] == ' ' || rest[blanks] == '\t' || rest[blanks] == '\n') {
		blanks++
	}
	s.advance(blanks)
	token := lexer.Token{Type: lexer.EOF, Pos: s.pos}
	if rest = rest[blanks:]; rest == "" {
		return token, nil
	}
	var size int
	token.Type, token.Value, size = s.classify(rest)
	if size == 0 {
		return token, errorAt(placeOf(token.Pos), "%s", notAToken(rest))
	}
	s.advance(size)
	return token, nil
}

// Next returns the next token that is not a comment.
func (s *Scanner) Next() (lexer.Token, error) {
	for {
		if token, err := s.Scan(); err != nil || token.Type != Comment {
			return token, err
		}
	}
}

func (s *Scanner) advance(size int) {
	for _, b := range []byte(s.source[s.pos.Offset : s.pos.Offset+size]) {
		if b == '\n' {
			s.pos.Line, s.pos.Column = s.pos.Line+1, 1
		} else if utf8.RuneStart(b) {
			s.pos.Column++
		}
	}
	s.pos.Offset += size
}

// classify returns the token at the start of rest. A size of 0 means that there is none.
func (s *Scanner) classify(rest string) (kind lexer.TokenType, value string, size int) {
	first, width := utf8.DecodeRuneInString(rest)
	switch {
	case strings.HasPrefix(rest, "//"):
		line, _, _ := strings.Cut(rest, "\n")
		return Comment, line, len(line)
	case strings.HasPrefix(rest, "/*"):
		if inside := strings.Index(rest[2:], "*/"); inside >= 0 {
			return Comment, rest[:inside+4], inside + 4
		}
		return Comment, "", 0
	case s.inWord(first):
		return s.word(rest)
	case first >= utf8.RuneSelf:
		if spelling, ok := symbols[first]; ok {
			return Punct, spelling, width
		}
		return Punct, "", 0
	}
	for _, operator := range longOperators {
		if operator[0] == rest[0] && strings.HasPrefix(rest, operator) {
			return Punct, operator, len(operator)
		}
	}
	if strings.IndexByte(shortOperators, rest[0]) >= 0 {
		return Punct, rest[:1], 1
	}
	return Punct, "", 0
}

func (s *Scanner) inWord(r rune) bool {
	if r < utf8.RuneSelf {
		return r|0x20 >= 'a' && r|0x20 <= 'z' || isDigit(r) || r == '_' || r == '$' && s.dialect == CProver
	}
	return symbols[r] == "" && unicode.In(r, unicode.Letter, unicode.Mark, unicode.Number)
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func (s *Scanner) word(rest string) (lexer.TokenType, string, int) {
	size := strings.IndexFunc(rest, func(r rune) bool { return !s.inWord(r) })
	if size < 0 {
		size = len(rest)
	}
	word := norm.NFKC.String(rest[:size]) // undoes ligatures, mathematical italics and subscripts
	switch {
	case keywords[s.dialect][word]:
		return Keyword, word, size
	case strings.TrimLeftFunc(word, isDigit) == "":
		return Number, word, size
	case isDigit(rune(word[0])) || strings.ContainsFunc(word, func(r rune) bool { return !s.inWord(r) }):
		return Ident, "", 0
	}
	return Ident, word, size
}

func notAToken(rest string) string {
	first, _ := utf8.DecodeRuneInString(rest)
	switch {
	case strings.HasPrefix(rest, "/*"):
		return "this comment is never closed with */"
	case isDigit(first):
		return "a name cannot start with a digit"
	case first == '#':
		return "unexpected character '#'; a comment starts with //"
	case first == '$':
		return "unexpected character '$'; in this dialect a passive thread's b is written [b]"
	case first == '+' || first == '-':
		return fmt.Sprintf("unexpected character %q; a Boolean program has no arithmetic", first)
	case unicode.IsControl(first):
		return fmt.Sprintf("unexpected character %q; this does not look like a text file", first)
	}
	return fmt.Sprintf("unexpected character %q", first)
}

// tokenTypes tells participle the names of the token types. Parse gives it a Scanner directly.
type tokenTypes struct{ dialect Dialect }

func (tokenTypes) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Ident": Ident, "Keyword": Keyword, "Number": Number, "Punct": Punct}
}

func (t tokenTypes) Lex(_ string, r io.Reader) (lexer.Lexer, error) {
	source, err := io.ReadAll(r)
	return NewScanner(string(source), t.dialect), err
}

func placeOf(pos lexer.Position) text.Pos { return text.Pos{Line: pos.Line, Column: pos.Column} }

func errorAt(pos text.Pos, format string, args ...any) *text.Error {
	return &text.Error{Pos: pos, Message: fmt.Sprintf(format, args...)}
}
