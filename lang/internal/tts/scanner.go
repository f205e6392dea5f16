package tts

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"bboom/internal/base/text"
)

// MaxStates bounds the numbers of shared and of local states.
const MaxStates = 10_000_000

// scanner reads one line. After its first fault it reads nothing more, so that a caller checks once.
// It allocates nothing, because reading is much of the time that a large file takes.
type scanner struct {
	// line has no comment.
	line   string
	number int
	offset int
	fault  *text.Error
}

// eachLine calls read for each line with more than a comment, and returns the first fault.
func eachLine(source string, read func(*scanner)) *text.Error {
	var s scanner
	for line := range strings.SplitSeq(source, "\n") {
		if comment := strings.IndexByte(line, '#'); comment >= 0 {
			line = line[:comment]
		}
		s.line, s.number, s.offset = line, s.number+1, 0
		if !s.atEnd() {
			read(&s)
		}
		if s.fault != nil {
			break
		}
	}
	return s.fault
}

// atEnd skips spaces.
func (s *scanner) atEnd() bool {
	for s.offset < len(s.line) && (s.line[s.offset] == ' ' || s.line[s.offset] == '\t') {
		s.offset++
	}
	return s.fault != nil || s.offset == len(s.line)
}

// pos counts bytes, since all before a fault is ASCII.
func (s *scanner) pos() text.Pos { return text.Pos{Line: s.number, Column: s.offset + 1} }

func (s *scanner) failAt(pos text.Pos, format string, args ...any) {
	if s.fault == nil {
		s.fault = &text.Error{Pos: pos, Message: fmt.Sprintf(format, args...)}
	}
}

func (s *scanner) expected(what string) {
	found := "the end of the line"
	if !s.atEnd() {
		word, _, _ := strings.Cut(s.line[s.offset:], " ")
		found = fmt.Sprintf("%.20q", strings.ToValidUTF8(word, string(utf8.RuneError)))
	}
	s.failAt(s.pos(), "expected %s, but found %s", what, found)
}

func (s *scanner) accept(symbol string) bool {
	if s.atEnd() || !strings.HasPrefix(s.line[s.offset:], symbol) {
		return false
	}
	s.offset += len(symbol)
	return true
}

func (s *scanner) atDigit() bool { return !s.atEnd() && isDigit(s.line[s.offset]) }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// natural reads a number of at most MaxStates.
func (s *scanner) natural(what string) (n int32, pos text.Pos) {
	if !s.atDigit() {
		s.expected(what)
		return 0, s.pos()
	}
	for pos = s.pos(); s.offset < len(s.line) && isDigit(s.line[s.offset]); s.offset++ {
		n = 10*n + int32(s.line[s.offset]-'0')
		if n > MaxStates {
			s.failAt(pos, "this number is larger than the limit of %d", MaxStates)
			return 0, pos
		}
	}
	return n, pos
}

// states is the shared or the local ones.
type states struct {
	// one is "a shared state" or "a local state".
	one   string
	count int32
}

func (k states) beyond(n int32) string {
	return fmt.Sprintf("%d is not %s: the file's first line allows 0 to %d", n, k.one, k.count-1)
}

// state reads one that the header allows.
func (s *scanner) state(of states) int32 {
	n, pos := s.natural(of.one)
	if n >= of.count {
		s.failAt(pos, "%s", of.beyond(n))
	}
	return n
}
