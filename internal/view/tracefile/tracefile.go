// Package tracefile reads and writes results in the JSON form of docs/json.md.
package tracefile

import (
	"encoding/json"
	"fmt"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/machine"
	"bboom/internal/core/nets"
	"bboom/internal/core/template"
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

// Replay runs the trace on a program.
func (t Trace) Replay(program *template.Template) (*machine.Run, error) {
	run, err := machine.Replay(program, t.Result)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", t.path, err)
	}
	return run, nil
}

// ReplayNet runs the trace on a net.
func (t Trace) ReplayNet(system *nets.System) (*nets.Run, error) {
	run, err := system.Replay(t.Result)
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
