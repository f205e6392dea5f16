// Package format lays out a program of either dialect. It moves tokens and comments, and never changes one.
package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/report"
	"bboom/lang/internal/syntax"
)

// item is a token or a comment.
type item struct {
	kind lexer.TokenType
	role syntax.Role
	// value is the ASCII spelling, and written the user's.
	value, written string
	// gap is the white space before the item.
	gap string
}

func (i *item) isComment() bool { return i.kind == syntax.Comment }

// is reports whether the item is one of the given keywords or operators.
func (i *item) is(values ...string) bool {
	return (i.kind == syntax.Keyword || i.kind == syntax.Punct) && slices.Contains(values, i.value)
}

func (i *item) lineBreaks() int { return strings.Count(i.gap, "\n") }

// Source returns the standard layout of decoded text, which must be free of syntax errors.
func Source(source string, dialect syntax.Dialect) (string, error) {
	items, err := scan(source, dialect)
	if err != nil {
		return "", err
	}
	formatted := render(breakLines(items, dialect), dialect)
	// The result may replace the user's only copy.
	again, err := scan(formatted, dialect)
	if err != nil || !slices.EqualFunc(items, again, sameItem) {
		return "", fmt.Errorf("%w: formatting would change the program", report.ErrInternal)
	}
	return formatted, nil
}

func sameItem(a, b item) bool {
	if a.isComment() && b.isComment() {
		return slices.Equal(strings.Fields(a.written), strings.Fields(b.written))
	}
	return a.kind == b.kind && a.written == b.written
}

func scan(source string, dialect syntax.Dialect) (items []item, err error) {
	scanner := syntax.NewScanner(source, dialect)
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
		if !next.isComment() {
			next.role = scanner.Role()
		}
		items = append(items, next)
	}
}
