package cpp

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"bboom/internal/base/text"
)

// lexer cuts one file into tokens.
type lexer struct {
	file *File
	// text has its continued lines joined, and joins says where that was done.
	text  string
	joins []join
	at    int
	// removed counts the characters that the joins before at took out.
	removed   int
	freshLine bool
}

type join struct{ at, length int }

// gcc allows blanks between the backslash and the end of the line.
var continuation = text.Pattern(`\\[ \t]*\n`)

func newLexer(f *File) *lexer {
	l := &lexer{file: f, text: f.text, freshLine: true}
	if !strings.Contains(f.text, `\`) {
		return l
	}
	var joined strings.Builder
	from := 0
	for _, match := range continuation().FindAllStringIndex(f.text, -1) {
		joined.WriteString(f.text[from:match[0]])
		l.joins, from = append(l.joins, join{joined.Len(), match[1] - match[0]}), match[1]
	}
	l.text = joined.String() + f.text[from:]
	return l
}

func (l *lexer) pos() Pos {
	for len(l.joins) > 0 && l.joins[0].at <= l.at {
		l.removed, l.joins = l.removed+l.joins[0].length, l.joins[1:]
	}
	return Pos{l.file, l.at + l.removed}
}

// skipBlanks passes over spaces and comments up to the end of the line, and reports whether there were any.
func (l *lexer) skipBlanks() bool {
	start := l.at
	for l.at < len(l.text) {
		switch rest := l.text[l.at:]; {
		case rest[0] == ' ' || rest[0] == '\t':
			l.at++
		case strings.HasPrefix(rest, "//"):
			comment, _, _ := strings.Cut(rest, "\n")
			l.at += len(comment)
		case strings.HasPrefix(rest, "/*"):
			end := strings.Index(rest[2:], "*/")
			if end < 0 {
				l.pos().Fail("this comment is not closed")
			}
			l.at += end + len("/**/")
		default:
			return l.at > start
		}
	}
	return l.at > start
}

// next returns the next token of the file.
func (l *lexer) next() Token {
	for {
		t := l.nextInLine()
		if t.Kind != End || l.at == len(l.text) {
			return t
		}
		l.at, l.freshLine = l.at+1, true
	}
}

// restOfLine returns the tokens of a directive.
func (l *lexer) restOfLine() (tokens []Token) {
	for t := l.nextInLine(); t.Kind != End; t = l.nextInLine() {
		tokens = append(tokens, t)
	}
	return tokens
}

func (l *lexer) nextInLine() Token {
	t := Token{spaced: l.skipBlanks() || l.freshLine, startsLine: l.freshLine}
	t.Pos = l.pos()
	if l.at == len(l.text) || l.text[l.at] == '\n' {
		return t
	}
	kind, size := scan(l.text[l.at:])
	t.Kind, t.Text = kind, l.text[l.at:l.at+size]
	l.at, l.freshLine = l.at+size, false
	switch kind {
	case Punctuator:
		t.Text = withoutDigraph(t.Text)
	case String, Character:
		t.Recoded = t.Pos.recodes(t.Text)
	}
	return t
}

// Longer punctuators come before their prefixes.
var punctuators = strings.Fields(`%:%: ... <<= >>= -> ++ -- << >> <= >= == != && || *= /= %= += -= &= ^= |= ## <: :> <% %> %:`)

func withoutDigraph(punctuator string) string {
	switch punctuator {
	case "<:":
		return "["
	case ":>":
		return "]"
	case "<%":
		return "{"
	case "%>":
		return "}"
	case "%:":
		return "#"
	case "%:%:":
		return "##"
	}
	return punctuator
}

// scan measures the token at the start of a text.
func scan(s string) (Kind, int) {
	switch c := s[0]; {
	case isDigit(c) || c == '.' && len(s) > 1 && isDigit(s[1]):
		return Number, numberLength(s)
	case c == '"' || c == '\'':
		return quotation(s, 0)
	case strings.IndexByte("[](){},;~?", c) >= 0:
		return Punctuator, 1
	case strings.IndexByte(".&*+-!/%<>^|:=#", c) >= 0:
		for _, p := range punctuators {
			if p[0] == c && strings.HasPrefix(s, p) {
				return Punctuator, len(p)
			}
		}
		return Punctuator, 1
	}
	size := nameLength(s)
	if size == 0 {
		_, size = utf8.DecodeRuneInString(s)
		return Stray, size
	}
	if prefix := s[:size]; size < len(s) && (s[size] == '"' || s[size] == '\'') &&
		(prefix == "L" || prefix == "u" || prefix == "U" || prefix == "u8") {
		return quotation(s, size)
	}
	return Name, size
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func nameLength(s string) int {
	for i, r := range s {
		if r != '_' && r != '$' && !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) {
			return i
		}
	}
	return len(s)
}

func numberLength(s string) int {
	for i := 1; i < len(s); i++ {
		signed := (s[i] == '+' || s[i] == '-') && strings.IndexByte("eEpP", s[i-1]) >= 0
		if !signed && s[i] != '.' && nameLength(s[i:i+1]) == 0 {
			return i
		}
	}
	return len(s)
}

// quotation takes the rest of the line if the quote is not closed, as an apostrophe in skipped text is not.
func quotation(s string, open int) (Kind, int) {
	kind := Character
	if s[open] == '"' {
		kind = String
	}
	for i := open + 1; i < len(s); i++ {
		switch s[i] {
		case '\n':
			return Stray, i
		case '\\':
			i++
		case s[open]:
			return kind, i + 1
		}
	}
	return Stray, len(s)
}
