package lsp

import (
	protocol "github.com/tliron/glsp/protocol_3_16"

	"bboom/internal/core/names"
)

// completion leaves it to the editor to pick those that match what is typed.
func (q query) completion() ([]protocol.CompletionItem, error) {
	found := names.Lang.Complete(q.decoded(), q.offset(q.params.Position))
	typed := q.rangeOf(found.Typed)
	items := make([]protocol.CompletionItem, 0, len(found.Symbols)+len(found.Keywords))
	add := func(word string, kind protocol.CompletionItemKind, detail *string, documentation string) {
		item := protocol.CompletionItem{Label: word, Kind: &kind, Detail: detail, TextEdit: protocol.TextEdit{Range: typed, NewText: word}}
		if documentation != "" {
			item.Documentation = documentation // as a string, it is plain text
		}
		items = append(items, item)
	}
	for _, s := range found.Symbols {
		add(s.Name, kinds[s.Kind].completion, new(clipped(s.Declaration, 1)), clipped(s.Comment, mostLines))
	}
	for _, keyword := range found.Keywords {
		add(keyword, protocol.CompletionItemKindKeyword, nil, helpFor(keyword, found.Dialect))
	}
	return items, nil
}
