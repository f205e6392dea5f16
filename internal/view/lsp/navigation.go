package lsp

import (
	"slices"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"bboom/internal/core/names"
)

// kinds has the names of each, for people and in the protocol.
var kinds = [...]struct {
	title      string
	symbol     protocol.SymbolKind
	completion protocol.CompletionItemKind
}{
	names.Shared:    {"Shared variable", protocol.SymbolKindVariable, protocol.CompletionItemKindVariable},
	names.Local:     {"Each thread's own variable", protocol.SymbolKindVariable, protocol.CompletionItemKindVariable},
	names.Parameter: {"Parameter", protocol.SymbolKindVariable, protocol.CompletionItemKindVariable},
	names.Bound:     {"Each value of a range", protocol.SymbolKindConstant, protocol.CompletionItemKindConstant},
	names.Constant:  {"Constant", protocol.SymbolKindConstant, protocol.CompletionItemKindConstant},
	names.Enum:      {"Type", protocol.SymbolKindEnum, protocol.CompletionItemKindEnum},
	names.Member:    {"Value", protocol.SymbolKindEnumMember, protocol.CompletionItemKindEnumMember},
	names.Macro:     {"Macro", protocol.SymbolKindFunction, protocol.CompletionItemKindFunction},
	names.Procedure: {"Procedure", protocol.SymbolKindFunction, protocol.CompletionItemKindFunction},
	names.Process:   {"Process", protocol.SymbolKindClass, protocol.CompletionItemKindClass},
	names.Label:     {"Label", protocol.SymbolKindKey, protocol.CompletionItemKindReference},
}

// mention returns the one at the cursor, which is empty if there is none.
func (q query) mention() names.Mention {
	found, _ := q.index().At(q.offset(q.params.Position))
	return found
}

func (q query) locate(span names.Span) protocol.Location {
	return protocol.Location{URI: q.uri, Range: q.rangeOf(span)}
}

func (q query) definition() (places []protocol.Location, _ error) {
	for _, s := range q.mention().Symbols {
		places = append(places, q.locate(s.Span))
	}
	return places, nil
}

func (q query) references() (places []protocol.Location, _ error) {
	for _, m := range q.index().MentionsOf(q.mention().Symbols) {
		if q.params.Context.IncludeDeclaration || !slices.ContainsFunc(m.Symbols, func(s *names.Symbol) bool { return s.Span == m.Span }) {
			places = append(places, q.locate(m.Span))
		}
	}
	return places, nil
}

func (q query) highlights() (places []protocol.DocumentHighlight, _ error) {
	for _, m := range q.index().MentionsOf(q.mention().Symbols) {
		places = append(places, protocol.DocumentHighlight{Range: q.rangeOf(m.Span)})
	}
	return places, nil
}

// symbols is flat, which every client reads. It leaves out the labels of the CPROVER dialect, where each statement has one.
func (q query) symbols() (outline []protocol.SymbolInformation, _ error) {
	for _, s := range q.index().Symbols {
		if s.Kind == names.Parameter || s.Kind == names.Bound || s.Kind == names.Label && q.index().Dialect == names.CProver {
			continue
		}
		entry := protocol.SymbolInformation{Name: s.Name, Kind: kinds[s.Kind].symbol, Location: q.locate(s.Whole)}
		if s.Owner != nil {
			entry.ContainerName = &s.Owner.Name
		}
		outline = append(outline, entry)
	}
	return outline, nil
}
