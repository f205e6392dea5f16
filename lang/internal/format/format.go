// Package format lays out a program of either dialect. It moves tokens and comments, and never changes one.
package format

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/lang/internal/syntax"
)

// item is a token or a comment.
type item struct {
	kind lexer.TokenType
	role syntax.Role
	// value is the ASCII spelling, and written the user's, in the file's own bytes.
	value, written string
	// gap is the white space before the item.
	gap string
	// section is "shared" or "local" within such a declaration.
	section string
	// These are as the scanner's methods say. endsRange marks the colon of a quantifier.
	followsOperand, listed, plainBlock, endsRange bool
}

func (i *item) isComment() bool { return i.kind == syntax.Comment }

// is reports whether the item is one of the given keywords or operators.
func (i *item) is(values ...string) bool {
	return (i.kind == syntax.Keyword || i.kind == syntax.Punct) && slices.Contains(values, i.value)
}

// isBrace reports whether the item is that brace of a block, and not of a list.
func (i *item) isBrace(brace string) bool { return i.is(brace) && !i.listed }

func (i *item) lineBreaks() int { return strings.Count(i.gap, "\n") }

// keep takes the item's bytes from the file. Only code in UTF-8 loses its invisible characters.
func (i *item) keep(original string) {
	switch {
	case strings.HasPrefix(i.written, "/*"):
		i.written = original[:strings.LastIndexByte(original, '/')+1]
	case i.isComment() || !utf8.ValidString(original):
		i.written = original
	}
}

// Source returns the standard layout of the data from which a file was parsed.
func Source(data []byte, file *syntax.File) ([]byte, error) {
	dialect := file.Dialect
	items, err := scan(data, dialect)
	if err != nil {
		return nil, err
	}
	formatted := []byte(render(breakLines(items, dialect), file))
	// The result may replace the user's only copy.
	again, err := scan(formatted, dialect)
	if err != nil || !slices.EqualFunc(items, again, sameItem) {
		return nil, fmt.Errorf("%w: formatting would change the program", report.ErrInternal)
	}
	return formatted, nil
}

func sameItem(a, b item) bool {
	if a.isComment() && b.isComment() {
		return slices.Equal(words(a.written), words(b.written))
	}
	return a.kind == b.kind && a.written == b.written
}

// words splits at ASCII blanks alone, because other bytes may be parts of characters.
func words(comment string) []string {
	return strings.FieldsFunc(comment, func(r rune) bool { return r == ' ' || r == '\t' || r == '\n' })
}

func scan(data []byte, dialect syntax.Dialect) (items []item, err error) {
	source, original := text.Decode(data), text.OriginalOf(data)
	unchanged := source == string(data)
	scanner := syntax.NewScanner(source, dialect)
	var awaitingColon []bool // true for a quantifier, false for "?"
	for {
		end := scanner.Offset()
		token, err := scanner.Scan()
		if err != nil || token.EOF() {
			return items, err
		}
		next := item{
			kind: token.Type, value: token.Value,
			written: source[token.Pos.Offset:scanner.Offset()], gap: source[end:token.Pos.Offset],
		}
		if !unchanged {
			next.keep(original.Between(token.Pos.Offset, scanner.Offset()))
		}
		if !next.isComment() {
			next.role, next.section = scanner.Role(), scanner.Section()
			next.followsOperand, next.listed, next.plainBlock = scanner.FollowsOperand(), scanner.Listed(), scanner.StartsPlainBlock()
		}
		if next.is("?", "forall", "exists") {
			awaitingColon = append(awaitingColon, !next.is("?"))
		} else if last := len(awaitingColon) - 1; next.is(":") && last >= 0 {
			next.endsRange, awaitingColon = awaitingColon[last], awaitingColon[:last]
		}
		items = append(items, next)
	}
}
