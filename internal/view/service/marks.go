package service

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"unicode"

	"bboom/internal/base/text"
)

// Severity is the kind of a mark.
type Severity string

// An Error keeps a program from being read. A Failure is where a run of it goes wrong.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Failure Severity = "failure"
)

// Mark is a message about a piece of one line. The piece is empty only if the line is.
type Mark struct {
	Severity Severity  `json:"severity"`
	Start    text.Spot `json:"start"`
	End      text.Spot `json:"end"`
	Message  string    `json:"message"`
}

// mostMarks is more than anyone reads, and keeps a generated file from flooding an editor.
const mostMarks = 100

// marker gathers the marks of a text.
type marker struct {
	name  string
	spots func() text.Spots
	lines func() []string
	marks []Mark
}

func newMarker(name, source string) *marker {
	return &marker{
		name:  name,
		spots: sync.OnceValue(func() text.Spots { return text.SpotsOf(source) }),
		lines: sync.OnceValue(func() []string { return strings.Split(text.Decode([]byte(source)), "\n") }),
	}
}

// extent says how many characters of the rest of a line, which is not empty, a mark covers.
type extent func(rest []rune) int

func word(rest []rune) int {
	length := 0
	for length < len(rest) && (unicode.IsLetter(rest[length]) || unicode.IsDigit(rest[length]) || rest[length] == '_') {
		length++
	}
	return max(length, 1)
}

func statement(rest []rune) int {
	code, _, _ := strings.Cut(string(rest), "//")
	if before, _, ends := strings.Cut(code, ";"); ends && !strings.Contains(before, "{") {
		code = before + ";"
	}
	return max(len([]rune(strings.TrimSpace(code))), 1)
}

func (m *marker) add(severity Severity, pos text.Pos, covers extent, message string) {
	if len(m.marks) == mostMarks {
		return
	}
	pos.Line = min(max(pos.Line, 1), len(m.lines()))
	line := []rune(m.lines()[pos.Line-1])
	pos.Column = max(min(pos.Column, len(line)), 1) // what is missing at the end of a line marks its last character
	end := pos
	if len(line) > 0 {
		end.Column += covers(line[pos.Column-1:])
	}
	m.marks = append(m.marks, Mark{severity, m.spots().At(pos), m.spots().At(end), message})
}

// fault marks the places of an error, and returns the rest of it.
func (m *marker) fault(err error) string {
	faults, _ := errors.AsType[text.ErrorList](err)
	if faults == nil {
		return err.Error()
	}
	var unplaced []string
	for _, fault := range faults {
		if fault.Pos == (text.Pos{}) {
			unplaced = append(unplaced, fault.Message)
		} else {
			m.add(Error, fault.Pos, word, fault.Message)
		}
	}
	return strings.Join(unplaced, "\n")
}

// warn marks the warnings that begin with a place, and returns the others.
func (m *marker) warn(warnings []string) (unplaced []string) {
	for _, warning := range warnings {
		var pos text.Pos
		rest, isOurs := strings.CutPrefix(warning, m.name+":")
		place, message, _ := strings.Cut(rest, ": ")
		if _, err := fmt.Sscanf(place, "%d:%d", &pos.Line, &pos.Column); isOurs && err == nil {
			m.add(Warning, pos, word, message)
		} else {
			unplaced = append(unplaced, warning)
		}
	}
	return unplaced
}
