package lang

import (
	"fmt"

	"bboom/internal/base/text"
	"bboom/lang/internal/format"
)

// Format returns a program of either dialect in the standard layout, as UTF-8 with "\n" line ends.
// It keeps the comments and the meaning, and changes nothing in its own output.
// Errors are as for Parse, but only faults of syntax count.
func Format(name string, data []byte) ([]byte, error) {
	source, file, err := parseSyntax(name, data)
	if err != nil {
		return nil, err
	}
	formatted, err := format.Source(source, file.Dialect)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(formatted) > text.MaxProgramSize {
		return nil, fmt.Errorf("%s: once formatted, the file would be larger than the limit of %d MiB", name, text.MaxProgramSize>>20)
	}
	return []byte(formatted), nil
}
