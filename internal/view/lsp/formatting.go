package lsp

import (
	"errors"
	"strings"
	"unicode/utf16"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"bboom/internal/base/text"
	"bboom/internal/view/service"
)

// formatting does nothing to a text with a syntax error, which is already marked.
func (q query) formatting() ([]protocol.TextEdit, error) {
	switch response := q.server.ask(q.server.ctx, service.Formatting, q.revision); {
	case response.Fault != "":
		return nil, errors.New(response.Fault)
	case response.Formatted == nil:
		return nil, nil
	default:
		return editsTo(*response.Formatted, q.source), nil
	}
}

// editsTo replaces the lines from the first to the last that differ. It keeps the editor's kind of line end.
func editsTo(formatted, source string) []protocol.TextEdit {
	old := linesOf(source)
	if len(old) > 1 {
		formatted = strings.ReplaceAll(formatted, "\n", old[0][len(strings.TrimRight(old[0], "\r\n")):])
	}
	if formatted == source {
		return []protocol.TextEdit{}
	}
	wanted := linesOf(formatted)
	start, end := text.Spot{}, endOf(old)
	for len(old) > 1 && len(wanted) > 1 && old[0] == wanted[0] {
		old, wanted = old[1:], wanted[1:]
		start.Line++
	}
	for len(old) > 0 && len(wanted) > 0 && old[len(old)-1] == wanted[len(wanted)-1] {
		old, wanted = old[:len(old)-1], wanted[:len(wanted)-1]
		end = text.Spot{Line: start.Line + len(old)}
	}
	return []protocol.TextEdit{{Range: between(start, end), NewText: strings.Join(wanted, "")}}
}

func endOf(lines []string) text.Spot {
	return text.Spot{Line: len(lines) - 1, Character: width(lines[len(lines)-1])}
}

// width counts UTF-16 code units.
func width(written string) (units int) {
	for _, character := range written {
		units += utf16.RuneLen(character)
	}
	return units
}
