// Package tracefile reads and writes results in the JSON form of docs/json.md.
package tracefile

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/lang"
)

// maxSize is far above the longest traces that the engines find.
const maxSize = 256 << 20

// Trace is a saved result that has a trace, which may or may not fit a program.
type Trace struct {
	report.Result
	path string
}

// Read reads a file, or standard input for "-".
func Read(path string) (Trace, error) {
	data, err := text.ReadFile(path, maxSize)
	if err != nil {
		return Trace{}, err
	}
	return decode(path, data)
}

func decode(path string, data []byte) (Trace, error) {
	t, source := Trace{path: path}, text.Decode(data)
	switch err := json.Unmarshal([]byte(source), &t.Result); {
	case err != nil:
		return t, placed(err, path, source)
	case t.Format > report.Format:
		return t, fmt.Errorf("%s: it has format %d, and this release reads up to %d", path, t.Format, report.Format)
	case t.Verdict != report.Safe && t.Verdict != report.Unsafe && t.Verdict != report.Unknown:
		return t, fmt.Errorf(`%s: it has no verdict of "safe", "unsafe" or "unknown", so it is not a saved result`, path)
	case t.Verdict == report.Safe || t.Initial == nil && len(t.Trace) == 0:
		return t, fmt.Errorf("%s: its verdict is %s, and it has no trace to replay", path, t.Verdict)
	}
	return t, nil
}

// ConstantsWith returns the constants with which to read the program: the trace's own, and those of -D, which must agree.
func (t Trace) ConstantsWith(given lang.Constants) (lang.Constants, error) {
	all := lang.Constants{}
	maps.Copy(all, t.Constants)
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if saved, ok := all[name]; ok && saved != given[name] {
			return nil, fmt.Errorf("%s was made with -D %s=%d, not %d", t.path, name, saved, given[name])
		}
		all[name] = given[name]
	}
	return all, nil
}

// Replay runs the trace on a program.
func (t Trace) Replay(program *template.Template) (*machine.Run, error) {
	run, err := machine.Replay(program, t.Result)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", t.path, err)
	}
	return run, nil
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
