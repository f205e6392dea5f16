package lower

import (
	"fmt"
	"maps"
	"slices"

	"bboom/internal/base/text"
)

const (
	// maxErrors keeps a wholly wrong file from costing a spelling search for each name. It bounds the warnings too.
	maxErrors = 100
	// spellingBudget bounds the work of all suggestions, in characters compared.
	spellingBudget = 200_000_000
)

type messages struct {
	errors, warnings text.ErrorList
	// said keeps the copies of a body from repeating a message.
	said map[remark]bool
	// spellingWork is what suggestions have cost so far.
	spellingWork int
}

type remark struct {
	pos    text.Pos
	format string
}

func (m *messages) isNew(pos text.Pos, format string) bool {
	if m.said == nil {
		m.said = map[remark]bool{}
	}
	said := m.said[remark{pos, format}]
	m.said[remark{pos, format}] = true
	return !said
}

func (l *lowerer) errorf(pos text.Pos, format string, args ...any) {
	if l.spent || len(l.errors) > maxErrors || !l.isNew(pos, format) {
		return
	}
	message := fmt.Sprintf(format, args...)
	if len(l.errors) == maxErrors {
		message = "too many errors; the rest are not listed"
	} else if l.call != nil && pos.Compare(l.call.Pos) < 0 {
		message += fmt.Sprintf(" (in the call on line %d)", l.call.Pos.Line)
	}
	l.errors = append(l.errors, &text.Error{Pos: pos, Message: message})
}

// valueErrorf is for an error that depends on the values of constants.
func (l *lowerer) valueErrorf(pos text.Pos, format string, args ...any) {
	if !l.dry {
		l.errorf(pos, format, args...)
	}
}

func (l *lowerer) warnf(pos text.Pos, format string, args ...any) {
	if len(l.warnings) < maxErrors && l.isNew(pos, format) {
		l.warnings = append(l.warnings, &text.Error{Pos: pos, Message: fmt.Sprintf(format, args...)})
	}
}

// suggest offers the nearest of the names in the tables.
func suggest[Entry any](l *lowerer, name string, tables ...map[string]Entry) string {
	const costOfAnyName = 100
	length := min(len(name), text.LongestSuggestion)
	for _, table := range tables {
		l.spellingWork += len(table) * (length*length + costOfAnyName)
	}
	if len(l.errors) >= maxErrors || l.spellingWork > spellingBudget {
		return ""
	}
	var known []string
	for _, table := range tables {
		known = slices.AppendSeq(known, maps.Keys(table))
	}
	return text.Suggest(name, known)
}
