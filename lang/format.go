package lang

import (
	"fmt"

	"bboom/internal/base/text"
	"bboom/lang/internal/format"
	"bboom/lang/internal/syntax"
)

// Format returns a program of either dialect in the standard layout, with "\n" line ends and no byte-order mark.
// UTF-16 and UTF-32 become UTF-8; in any other encoding, comments and names keep their bytes.
// It keeps the comments and the meaning, and changes nothing in its own output.
// Errors are as for Parse, but only faults of syntax count.
func Format(name string, data []byte) ([]byte, error) {
	decoded, err := decode(name, data)
	if err != nil {
		return nil, err
	}
	if kind := decoded.kind(); kind != booleanProgram {
		return nil, fmt.Errorf("%s is %s, which has no standard layout; only Boolean programs are formatted", name, kind)
	}
	file, err := decoded.parseSyntax(syntax.Options{})
	if err != nil {
		return nil, err
	}
	if text.Damaged(data) {
		return nil, fmt.Errorf("%s: the file is UTF-16 or UTF-32 with a broken character, which formatting would lose", name)
	}
	formatted, err := format.Source(data, file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(formatted) > text.MaxProgramSize {
		return nil, fmt.Errorf("%s: once formatted, the file would be larger than the limit of %d MiB", name, text.MaxProgramSize>>20)
	}
	return formatted, nil
}
