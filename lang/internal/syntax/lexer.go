package syntax

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
	"golang.org/x/text/unicode/norm"

	"bboom/internal/base/text"
)

// The token types.
const (
	Ident lexer.TokenType = lexer.EOF - 1 - iota
	Keyword
	Number
	Label // a name or number that labels a statement
	RunOn // the first word of a declaration that the last "shared" or "local" covers too
	Punct
	Comment
)

// wordBytes marks the ASCII characters of names and numbers, in both dialects.
var wordBytes = func() (table [256]bool) {
	for _, b := range []byte("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") {
		table[b] = true
	}
	return table
}()

// symbols spells out what a PDF or a word processor puts in place of operators.
var symbols = map[rune]string{
	'⋆': "*", '∗': "*", '★': "*", '¬': "!", '∧': "&&", '∨': "||", '⊕': "^", '⊻': "^", '≠': "!=", '≔': ":=",
	'→': "->", '⟶': "->", '⇒': "->", '⟹': "->", '↔': "<->", '⟷': "<->", '⇔': "<->", '⟺': "<->", '≡': "<->",
	'’': "'", '‘': "'", '′': "'", '∣': "|", 'ˆ': "^", '˜': "~", '∼': "~",
	'≤': "<=", '⩽': "<=", '≥': ">=", '⩾': ">=", '−': "-", '–': "-", '×': "*", '∀': "forall", '∃': "exists", '∈': "in",
}

// longSymbols take several characters: arrows with a minus sign or a dash, and TeX's struck-out "=".
var longSymbols = [...]struct{ pasted, spelling string }{
	{"−>", "->"}, {"–>", "->"}, {"<−>", "<->"}, {"<–>", "<->"}, {"\u0338=", "!="}, {"=\u0338", "!="},
}

// Scanner splits decoded text into tokens, comments included.
// It is written by hand because participle's regular-expression lexer would dominate the run time.
type Scanner struct {
	source  string
	dialect Dialect
	pos     lexer.Position
	context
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
	skipped := blanks(rest)
	s.advance(skipped)
	token := lexer.Token{Type: lexer.EOF, Pos: s.pos}
	rest = rest[skipped:]
	if rest == "" {
		return token, nil
	}
	var size int
	token.Type, token.Value, size = s.classify(rest)
	if size == 0 {
		return token, errorAt(placeOf(token.Pos), "%s", notAToken(rest))
	}
	s.advance(size)
	if token.Type != Comment {
		s.place(&token)
	}
	return token, nil
}

func blanks(rest string) (count int) {
	for count < len(rest) && (rest[count] == ' ' || rest[count] == '\t' || rest[count] == '\n') {
		count++
	}
	return count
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
	passed := s.source[s.pos.Offset : s.pos.Offset+size]
	line, column := s.pos.Line, s.pos.Column
	for i := range len(passed) {
		if passed[i] == '\n' {
			line, column = line+1, 1
		} else if utf8.RuneStart(passed[i]) {
			column++
		}
	}
	s.pos.Offset, s.pos.Line, s.pos.Column = s.pos.Offset+size, line, column
}

// classify returns the token at the start of rest, with keywords as Ident. A size of 0 means that there is none.
func (s *Scanner) classify(rest string) (kind lexer.TokenType, value string, size int) {
	if wordBytes[rest[0]] {
		return s.word(rest)
	}
	if strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*") {
		whole := comment(rest)
		return Comment, whole, len(whole)
	}
	if rest[0] == '{' && s.dialect == CProver && s.previous.Value != ")" { // after ")" it is C's, and draws advice
		if name := inBraces(rest); name != "" {
			return Ident, strings.ReplaceAll(name, "\t", " "), len(name)
		}
	}
	if spelling, size := symbol(rest); size > 0 {
		return Punct, spelling, size
	}
	if first, _ := utf8.DecodeRuneInString(rest); s.inWord(first) {
		return s.word(rest)
	}
	value = operator(rest)
	if s.dialect == Broadcast && len(value) < 2 {
		value = cmp.Or(s.arithmetic(rest), value)
	}
	return Punct, value, len(value)
}

// comment returns the comment that starts rest, or "" if it is never closed.
func comment(rest string) string {
	if rest[1] == '/' {
		line, _, _ := strings.Cut(rest, "\n")
		return line
	}
	if inside := strings.Index(rest[2:], "*/"); inside >= 0 {
		return rest[:inside+4]
	}
	return ""
}

// inBraces returns the name that starts rest, with its braces and any "$" after them, or "".
func inBraces(rest string) string {
	inside := strings.IndexFunc(rest[1:], func(r rune) bool { return r == '{' || r == '}' || r != '\t' && unicode.IsControl(r) })
	if inside < 0 || rest[1+inside] != '}' || blanks(rest[1:]) == inside {
		return ""
	}
	if strings.HasPrefix(rest[1+inside:], "}$") {
		inside++
	}
	return rest[:inside+2]
}

// operator returns the ASCII operator that starts rest, or "".
func operator(rest string) string {
	switch two := rest[:min(2, len(rest))]; two {
	case "->", "=>", ":=", "==", "!=", "&&", "||":
		return two
	}
	switch {
	case strings.HasPrefix(rest, "<->"):
		return "<->"
	case strings.IndexByte("()[]{},;:=!~'*&|^?<>", rest[0]) >= 0:
		return rest[:1]
	}
	return ""
}

// arithmetic returns the operator on numbers that starts rest, or "".
func (s *Scanner) arithmetic(rest string) string {
	switch two := rest[:min(2, len(rest))]; two {
	case "--":
		if after := strings.TrimLeft(rest[2:], " \t"); s.endsOperand && after != "" && (wordBytes[after[0]] || after[0] == '(' || after[0] == '[') {
			return "-" // "x--1" subtracts
		}
		return two
	case "<=", ">=", "+=", "-=", "++", "..":
		return two
	}
	switch rest[0] {
	case '+', '-', '/', '%':
		return rest[:1]
	}
	return ""
}

// symbol recognises an operator that is not in ASCII.
func symbol(rest string) (spelling string, size int) {
	if len(rest) < 2 || rest[0]|rest[1] < utf8.RuneSelf {
		return "", 0
	}
	for _, long := range longSymbols {
		if strings.HasPrefix(rest, long.pasted) {
			return long.spelling, len(long.pasted)
		}
	}
	if first, width := utf8.DecodeRuneInString(rest); symbols[first] != "" {
		return symbols[first], width
	}
	return "", 0
}

func (s *Scanner) inWord(r rune) bool {
	if r < utf8.RuneSelf {
		return wordBytes[r] || r == '$' && s.dialect == CProver
	}
	const strikeOut = '\u0338'
	return symbols[r] == "" && r != strikeOut && unicode.In(r, unicode.Letter, unicode.Mark, unicode.Number, unicode.Join_Control)
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func (s *Scanner) word(rest string) (kind lexer.TokenType, word string, size int) {
	for size < len(rest) && (wordBytes[rest[size]] || rest[size] == '$' && s.dialect == CProver) {
		size++
	}
	word = rest[:size]
	if size < len(rest) && rest[size] >= utf8.RuneSelf {
		outside := func(r rune) bool { return !s.inWord(r) }
		size = strings.IndexFunc(rest, outside)
		if size < 0 {
			size = len(rest)
		}
		word = norm.NFKC.String(rest[:size]) // undoes ligatures, mathematical italics and subscripts
		if strings.ContainsFunc(word, outside) {
			return Ident, "", 0
		}
	}
	switch {
	case !isDigit(rune(word[0])):
		return Ident, word, size
	case strings.TrimLeftFunc(word, isDigit) == "":
		return Number, word, size
	}
	return Ident, "", 0
}

func notAToken(rest string) string {
	first, _ := utf8.DecodeRuneInString(rest)
	switch {
	case strings.HasPrefix(rest, "/*"):
		return "this comment is never closed with */"
	case isDigit(first):
		return "a name cannot start with a digit"
	case strings.HasPrefix(rest, "#define"):
		return `there is no preprocessor; write "const N = 3;" or "macro m(a) { ... }"`
	case first == '.':
		return "unexpected character '.'; there are no fractions or fields, and a range is written a..b"
	case first == '@':
		return "unexpected character '@'; the threads at a label L are counted with count(at L)"
	case first == '#':
		return "unexpected character '#'; a comment starts with //"
	case first == '$':
		return "unexpected character '$'; in this dialect a passive thread's b is written [b]"
	case first == '+' || first == '-':
		return fmt.Sprintf("unexpected character %q; the CPROVER dialect has no arithmetic", first)
	case first == '\x1b':
		return "unexpected escape character; save the program without a terminal's colour codes"
	case unicode.IsLetter(first):
		return "this name has a character that is not a letter or a digit"
	case unicode.IsControl(first):
		return fmt.Sprintf("unexpected character %q; this does not look like a text file", first)
	}
	return fmt.Sprintf("unexpected character %q", first)
}

// tokenTypes tells participle the names of the token types. Parse gives it a Scanner directly.
type tokenTypes struct{ dialect Dialect }

func (tokenTypes) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Ident": Ident, "Keyword": Keyword, "Number": Number, "Label": Label, "RunOn": RunOn, "Punct": Punct,
	}
}

func (t tokenTypes) Lex(_ string, r io.Reader) (lexer.Lexer, error) {
	source, err := io.ReadAll(r)
	return NewScanner(string(source), t.dialect), err
}

func placeOf(pos lexer.Position) text.Pos { return text.Pos{Line: pos.Line, Column: pos.Column} }

func errorAt(pos text.Pos, format string, args ...any) *text.Error {
	return &text.Error{Pos: pos, Message: fmt.Sprintf(format, args...)}
}
