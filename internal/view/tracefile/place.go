package tracefile

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

// placed gives an error of the JSON decoder its line and column.
func placed(err error, path, source string) error {
	offset, message := int64(1), err.Error()
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset, message = syntax.Offset, "this is not JSON: "+message
	} else if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset, message = mismatch.Offset, fmt.Sprintf("a JSON %s cannot stand here", mismatch.Value)
		if mismatch.Field != "" {
			message = fmt.Sprintf("%s cannot be a JSON %s", mismatch.Field, mismatch.Value)
		}
	}
	if inside, ok := errors.AsType[*report.PartError](err); ok {
		offset += partOffset(source, inside.Part)
	}
	before := source[:min(max(int(offset)-1, 0), len(source))]
	pos := text.Pos{Line: 1 + strings.Count(before, "\n"), Column: 1 + utf8.RuneCountInString(before[strings.LastIndex(before, "\n")+1:])}
	return text.ErrorList{{Pos: pos, Message: message}}.In(path, source)
}

// partOffset finds the first initial state or change that has a certain text. The same text may stand elsewhere and be right there.
func partOffset(source, part string) int64 {
	const space = " \t\r\n"
	decoder := json.NewDecoder(strings.NewReader(source))
	decoder.UseNumber()
	key, enclosingKeys := "", []string{""}
	for {
		rest := strings.TrimLeft(source[decoder.InputOffset():], space+",:")
		if (key == "initial" || enclosingKeys[len(enclosingKeys)-1] == "changes") && strings.HasPrefix(rest, part) {
			return int64(len(source) - len(rest))
		}
		token, err := decoder.Token()
		if err != nil {
			return 0
		}
		switch token {
		case json.Delim('{'), json.Delim('['):
			enclosingKeys = append(enclosingKeys, key)
		case json.Delim('}'), json.Delim(']'):
			enclosingKeys = enclosingKeys[:len(enclosingKeys)-1]
		}
		key = ""
		if word, ok := token.(string); ok && strings.HasPrefix(strings.TrimLeft(source[decoder.InputOffset():], space), ":") {
			key = strings.ToLower(word)
		}
	}
}
