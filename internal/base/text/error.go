package text

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Pos is a place in a file. Both numbers start at 1, and columns count characters.
type Pos struct {
	Line, Column int
}

// Compare orders places as they come in the file.
func (p Pos) Compare(q Pos) int {
	return cmp.Or(cmp.Compare(p.Line, q.Line), cmp.Compare(p.Column, q.Column))
}

// Error is a fault in a user's file.
type Error struct {
	File string
	Pos
	Message string
	// Source is the line at Pos, or empty if it is not known.
	Source string
}

// Error gives "file:line:col: message" and, below it, the source line with a caret.
func (e *Error) Error() string {
	if e.Pos == (Pos{}) { // a flag, say
		return Printable(e.File) + ": " + Printable(e.Message)
	}
	heading := fmt.Sprintf("%s:%d:%d: %s", Printable(e.File), e.Line, e.Column, Printable(e.Message))
	if strings.TrimSpace(e.Source) == "" {
		return heading
	}
	const before, after = 70, 40 // generated lines run to thousands of columns
	start := offsetAfter(e.Source, e.Column-1-before)
	at := start + offsetAfter(e.Source[start:], min(e.Column-1, before))
	end := at + offsetAfter(e.Source[at:], after)
	head, tail := e.Source[start:at], e.Source[at:end]
	if start > 0 {
		head = "..." + head
	}
	if end < len(e.Source) {
		tail += "..."
	}
	indent := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, head)
	return fmt.Sprintf("%s\n    %s\n    %s^", heading, Printable(head+tail), indent)
}

// offsetAfter returns how many bytes the first characters of s take.
func offsetAfter(s string, characters int) int {
	for offset := range s {
		characters--
		if characters < 0 {
			return offset
		}
	}
	return len(s)
}

// ErrorList holds all the faults found in a file.
type ErrorList []*Error

func (l ErrorList) Error() string {
	messages := make([]string, len(l))
	for i, e := range l {
		messages[i] = e.Error()
	}
	return strings.Join(messages, "\n")
}

// In sorts the errors and places them in a file with the given text.
func (l ErrorList) In(file, source string) ErrorList {
	slices.SortStableFunc(l, func(a, b *Error) int { return a.Compare(b.Pos) })
	lines := strings.Split(source, "\n")
	for _, e := range l {
		e.File = file
		if e.Line >= 1 && e.Line <= len(lines) {
			e.Source = lines[e.Line-1]
		}
	}
	return l
}

// Printable replaces control characters, so that a file cannot drive the terminal.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

// LongestSuggestion is the longest name that Suggest corrects. Its work is quadratic in the length.
const LongestSuggestion = 200

// Suggest returns `; did you mean "x"?` for the known name nearest to a misspelt one, or "" if none is near.
func Suggest(name string, known []string) string {
	if len(name) > LongestSuggestion {
		return ""
	}
	length := utf8.RuneCountInString(name)
	furthest := min((length+2)/3, 3)
	best, bestDistance := "", furthest+1
	for _, candidate := range known {
		if other := utf8.RuneCountInString(candidate); max(other-length, length-other) > furthest {
			continue
		}
		distance := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate))
		if distance == 2 && sameLetters(name, candidate) {
			distance = 1 // two letters swapped
		}
		if distance < bestDistance || distance == bestDistance && candidate < best {
			best, bestDistance = candidate, distance
		}
	}
	if best == "" || bestDistance >= max(length, utf8.RuneCountInString(best)) {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

func sameLetters(a, b string) bool {
	return slices.Equal(slices.Sorted(slices.Values([]byte(a))), slices.Sorted(slices.Values([]byte(b))))
}

// Count gives "1 thread" or "3 threads".
func Count[N ~int](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Unwrap lets errors.As find the first fault.
func (l ErrorList) Unwrap() []error {
	faults := make([]error, len(l))
	for i, e := range l {
		faults[i] = e
	}
	return faults
}
