package lsp

import (
	"context"
	"net/url"
	"path"
	"strings"
	"sync"
	"unicode/utf16"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"bboom/internal/base/text"
	"bboom/internal/core/names"
)

// revision is one text of a document. What follows from it is worked out when first needed.
type revision struct {
	// ctx ends when the text is no longer the document's.
	ctx          context.Context
	uri          protocol.DocumentUri
	name, source string
	decoded      func() string
	spots        func() text.Spots
	index        func() *names.Index
}

func newRevision(ctx context.Context, uri protocol.DocumentUri, source string) *revision {
	r := &revision{ctx: ctx, uri: uri, name: "untitled", source: source}
	if parsed, err := url.Parse(uri); err == nil {
		r.name = path.Base(parsed.Path + parsed.Opaque)
	}
	r.decoded = sync.OnceValue(func() string { return text.Decode([]byte(source)) })
	r.spots = sync.OnceValue(func() text.Spots { return text.SpotsOf(source) })
	r.index = sync.OnceValue(func() *names.Index { return names.Lang.Index(r.decoded()) })
	return r
}

// isNet marks the texts that are left alone. A .tts file means nothing without a target, which is given elsewhere.
func (r *revision) isNet() bool { return names.Lang.IsNet(r.name, r.decoded()) }

// offset returns one in the decoded text.
func (r *revision) offset(position protocol.Position) int {
	return min(r.spots().Offset(text.Spot{Line: int(position.Line), Character: int(position.Character)}), len(r.decoded()))
}

func (r *revision) rangeOf(span names.Span) protocol.Range {
	return between(r.spots().AtOffset(span.Start), r.spots().AtOffset(span.End))
}

func between(start, end text.Spot) protocol.Range {
	position := func(spot text.Spot) protocol.Position {
		return protocol.Position{Line: protocol.UInteger(spot.Line), Character: protocol.UInteger(spot.Character)}
	}
	return protocol.Range{Start: position(start), End: position(end)}
}

// linesOf splits an editor's text after each line end. The last line has none, and may be empty.
func linesOf(source string) (lines []string) {
	for {
		end := strings.IndexAny(source, "\r\n") + 1
		if end == 0 {
			return append(lines, source)
		}
		if strings.HasPrefix(source[end-1:], "\r\n") {
			end++
		}
		lines, source = append(lines, source[:end]), source[end:]
	}
}

// edited replaces a range of an editor's text. We ask for whole texts, but a client may send ranges all the same.
func edited(source string, old protocol.Range, replacement string) string {
	lines := linesOf(source)
	offset := func(position protocol.Position) (bytes int) {
		if int(position.Line) >= len(lines) {
			return len(source)
		}
		for _, line := range lines[:position.Line] {
			bytes += len(line)
		}
		line, units := strings.TrimRight(lines[position.Line], "\r\n"), 0
		for within, character := range line {
			if units >= int(position.Character) {
				return bytes + within
			}
			units += utf16.RuneLen(character)
		}
		return bytes + len(line)
	}
	start := offset(old.Start)
	return source[:start] + replacement + source[max(start, offset(old.End)):]
}
