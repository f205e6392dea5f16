package lsp

import (
	"fmt"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"bboom/internal/core/names"
)

// What a hover shows at most.
const (
	mostMeanings = 5
	mostLines    = 12
	mostColumns  = 160
)

func (q query) hover() (*protocol.Hover, error) {
	mention, markdown := q.mention(), q.server.client.readsMarkdown()
	var parts []string
	if mention.Keyword != "" {
		parts = append(parts, helpFor(mention.Keyword, q.index().Dialect))
	}
	for _, s := range mention.Symbols[:min(len(mention.Symbols), mostMeanings)] {
		parts = append(parts, describe(s, markdown))
	}
	if more := len(mention.Symbols) - mostMeanings; more > 0 {
		parts = append(parts, fmt.Sprintf("and %d more", more))
	}
	if parts == nil {
		return nil, nil
	}
	content := protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: strings.Join(parts, "\n\n")}
	if markdown {
		content.Kind = protocol.MarkupKindMarkdown
	}
	return &protocol.Hover{Contents: content, Range: new(q.rangeOf(mention.Span))}, nil
}

// describe keeps all that the user wrote, the comment too, in code, where Markdown has no power.
func describe(s *names.Symbol, markdown bool) string {
	var code strings.Builder
	for line := range strings.Lines(clipped(s.Comment, mostLines)) {
		code.WriteString(strings.TrimSpace("// "+line) + "\n")
	}
	code.WriteString(clipped(s.Declaration, mostLines))
	block, title := code.String(), kinds[s.Kind].title
	if markdown {
		fence := fenceFor(block, "```")
		block = fence + "bboom\n" + block + "\n" + fence
	}
	if s.Owner == nil {
		return block + "\n" + title
	}
	owner := clipped(s.Owner.Name, 1)
	if markdown { // a name neither starts nor ends with a backquote
		owner = fenceFor(owner, "`") + owner + fenceFor(owner, "`")
	}
	return block + "\n" + title + ", in " + owner
}

// fenceFor returns more backquotes than the code has in a row.
func fenceFor(code, fence string) string {
	for strings.Contains(code, fence) {
		fence += "`"
	}
	return fence
}

// clipped keeps the first lines of a text, and the first columns of each.
func clipped(written string, most int) string {
	lines := strings.SplitN(written, "\n", most+1)
	if len(lines) > most {
		lines = lines[:most]
		lines[most-1] += " …"
	}
	for i, line := range lines {
		if short := fmt.Sprintf("%.*s", mostColumns, line); short != line {
			lines[i] = short + "…"
		}
	}
	return strings.Join(lines, "\n")
}
