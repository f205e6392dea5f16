package spec

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"bboom/internal/base/text"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	name
	number
	symbol
)

type token struct {
	kind tokenKind
	text string
	pos  text.Pos
	// offset is where the token starts in the source.
	offset int
}

// scanner stands at a token. After its first fault it stands at the end, so that a caller checks once.
type scanner struct {
	source string
	token
	previous token
	// rest is where the next token is looked for, and restPos its place.
	rest    int
	restPos text.Pos
	fault   *text.Error
}

func newScanner(source string) scanner {
	s := scanner{source: source, restPos: text.Pos{Line: 1, Column: 1}}
	s.advance()
	return s
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isNamePart(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || isDigit(r) || r >= utf8.RuneSelf && unicode.IsMark(r)
}

func (s *scanner) skipBlanks() {
	for s.rest < len(s.source) {
		switch s.source[s.rest] {
		case ' ', '\t':
			s.rest, s.restPos.Column = s.rest+1, s.restPos.Column+1
		case '\n':
			s.rest, s.restPos = s.rest+1, text.Pos{Line: s.restPos.Line + 1, Column: 1}
		case '#':
			comment, _, _ := strings.Cut(s.source[s.rest:], "\n")
			s.rest += len(comment)
		default:
			return
		}
	}
}

func (s *scanner) advance() {
	s.skipBlanks()
	s.previous, s.token = s.token, token{pos: s.restPos, offset: s.rest}
	rest := s.source[s.rest:]
	first, length := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "" || s.fault != nil:
		return
	case isDigit(first):
		s.kind, length = number, len(rest)-len(strings.TrimLeftFunc(rest, isDigit))
	case isNamePart(first):
		s.kind, length = name, len(rest)-len(strings.TrimLeftFunc(rest, isNamePart))
	case strings.HasPrefix(rest, "->") || strings.ContainsRune("<>=!", first) && strings.HasPrefix(rest[1:], "="):
		s.kind, length = symbol, 2
	default:
		s.kind = symbol
	}
	s.text, s.rest = rest[:length], s.rest+length
	s.restPos.Column += utf8.RuneCountInString(s.text)
}

func (s *scanner) failAt(pos text.Pos, format string, args ...any) {
	if s.fault == nil {
		s.fault, s.token = &text.Error{Pos: pos, Message: fmt.Sprintf(format, args...)}, token{offset: s.offset}
	}
}

func (s *scanner) expected(what string) {
	if s.kind == endOfFile {
		s.failAt(s.pos, "expected %s, but the file ends", what)
	}
	s.failAt(s.pos, "expected %s, but found %.40q", what, s.text)
}

func (s *scanner) accept(written string) bool {
	if s.text != written {
		return false
	}
	s.advance()
	return true
}

func (s *scanner) expect(written string) {
	if !s.accept(written) {
		s.expected(fmt.Sprintf("%q", written))
	}
}

// since returns the source from a token up to the current one, on one line and without comments.
func (s *scanner) since(first token) string {
	var out strings.Builder
	written := s.source[first.offset:max(first.offset, s.previous.offset+len(s.previous.text))]
	out.Grow(len(written))
	for line := range strings.SplitSeq(written, "\n") {
		line, _, _ = strings.Cut(line, "#")
		for word := range strings.FieldsSeq(line) {
			if out.Len() > 0 {
				out.WriteByte(' ')
			}
			out.WriteString(word)
		}
	}
	return out.String()
}
