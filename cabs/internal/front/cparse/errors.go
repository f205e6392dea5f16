package cparse

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/text"
)

var (
	placed = regexp.MustCompile(`^(.+?):(\d+):(\d+): (.*)$`)
	// cc appends places in its own source to its messages.
	ownPlace = regexp.MustCompile(`\s*\(\w+\.go:\d+:.*$`)
)

// explain turns the first of cc's errors that has a place into ours.
func (u *Unit) explain(err error) *text.Error {
	for line := range strings.Lines(err.Error()) {
		m := placed.FindStringSubmatch(ownPlace.ReplaceAllString(strings.TrimSpace(line), ""))
		if m == nil || strings.HasPrefix(line, "TODO") {
			continue
		}
		number, _ := strconv.Atoi(m[2]) // the pattern admits only digits
		bytes, _ := strconv.Atoi(m[3])
		message := m[4]
		if strings.Contains(message, "TODO") || strings.Contains(message, "internal error") {
			message = "this is not C that sapa understands"
		}
		if name, ok := strings.CutPrefix(message, "include file not found: "); ok {
			message = "the header " + name + " is not built in, beside the file, or in a folder given with -I"
		}
		if lines := u.files.lines[m[1]]; lines != nil && number > len(lines) {
			number, bytes = len(lines), 1
		}
		return u.ErrorAt(ir.Place{File: m[1], Line: number, Col: column(u.files.line(m[1], number), bytes)}, message)
	}
	if strings.Contains(err.Error(), "LabeledStatement") {
		return u.atStart("a function defines one label twice")
	}
	return u.atStart("the file has an ill-typed initialiser or expression, or is not C")
}

func (u *Unit) atStart(message string) *text.Error {
	return &text.Error{File: u.Path, Pos: text.Pos{Line: 1, Column: 1}, Message: message}
}

// recovered explains a panic. cc has some for malformed input.
func (u *Unit) recovered(fault any) *text.Error {
	s, ok := fault.(stop)
	if !ok {
		return u.atStart("the C parser gave up on this file; is it valid C?")
	}
	if placed, ok := errors.AsType[*text.Error](s.error); ok {
		return placed
	}
	return u.atStart(s.Error())
}

// complexityError places the message, unless only macros made the text so complex.
func (u *Unit) complexityError(message string) *text.Error {
	source := strings.Join(u.files.lines[u.Path], "\n")
	at, _ := tooComplex(source)
	if at < 0 {
		return u.atStart(message + ", after macros are expanded")
	}
	before := source[:at]
	line := strings.Count(before, "\n") + 1
	col := column(u.files.line(u.Path, line), at-strings.LastIndex(before, "\n"))
	return u.ErrorAt(ir.Place{File: u.Path, Line: line, Col: col}, message)
}

var literal = regexp.MustCompile(`^("(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*')`)

// tooComplex returns the offset at which a text passes a limit, or -1.
func tooComplex(source string) (at int, message string) {
	depth, phrase := 0, 0
	for i := 0; i < len(source); i++ {
		phrase++
		switch source[i] {
		case '"', '\'':
			i += max(0, len(literal.FindString(source[i:]))-1)
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		case ',', ';':
			phrase = 0
		case ' ', '\t', '\n':
			phrase--
		}
		if depth > maxNesting {
			return i, fmt.Sprintf("brackets are nested more than %d deep", maxNesting)
		}
		if phrase > maxPhrase {
			return i, fmt.Sprintf("an expression is longer than %d characters", maxPhrase)
		}
	}
	return -1, ""
}
