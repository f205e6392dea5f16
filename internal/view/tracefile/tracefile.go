// Package tracefile reads and writes results in the JSON form of docs/json.md.
package tracefile

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// maxSize is far above the longest traces that the engines find.
const maxSize = 256 << 20

// Replay reads a file, or standard input for "-", and runs its trace on a program.
func Replay(t *template.Template, path string) (report.Result, *machine.Run, error) {
	data, err := text.ReadFile(path, maxSize)
	if err != nil {
		return report.Result{}, nil, err
	}
	return replay(t, path, data)
}

func replay(t *template.Template, path string, data []byte) (result report.Result, run *machine.Run, err error) {
	source := text.Decode(data)
	if err := json.Unmarshal([]byte(source), &result); err != nil {
		return result, nil, placed(err, path, source)
	}
	switch {
	case result.Format > report.Format:
		err = fmt.Errorf("it has format %d, and this release reads up to %d", result.Format, report.Format)
	case result.Verdict != report.Safe && result.Verdict != report.Unsafe && result.Verdict != report.Unknown:
		err = errors.New(`it has no verdict of "safe", "unsafe" or "unknown", so it is not a saved result`)
	case result.Verdict == report.Safe || result.Initial == nil && len(result.Trace) == 0:
		err = fmt.Errorf("its verdict is %s, and it has no trace to replay", result.Verdict)
	default:
		run, err = machine.Replay(t, result)
	}
	if err != nil {
		return result, nil, fmt.Errorf("%s: %w", path, err)
	}
	return result, run, nil
}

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
	before := source[:min(max(int(offset)-1, 0), len(source))]
	pos := text.Pos{Line: 1 + strings.Count(before, "\n"), Column: 1 + utf8.RuneCountInString(before[strings.LastIndex(before, "\n")+1:])}
	return text.ErrorList{{Pos: pos, Message: message}}.In(path, source)
}

// Marshal returns a result as the text of a file.
func Marshal(result report.Result) ([]byte, error) {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(result)
	return []byte(out.String()), err
}
