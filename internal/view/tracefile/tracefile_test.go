package tracefile

import (
	"os"
	"strings"
	"testing"

	"bboom/internal/core/template"
	"bboom/lang"
)

// These two files must never change: a trace that a user stored has to open in every later release.
const storedProgram, storedTrace = "../../../testdata/traces/format-1.bp", "../../../testdata/traces/format-1.json"

func stored(t testing.TB) (*template.Template, string) {
	program, err := lang.ParseFile(storedProgram)
	if err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(storedTrace)
	if err != nil {
		t.Fatal(err)
	}
	return template.Of(program), string(data)
}

func TestFormat1StillReplays(t *testing.T) {
	program, _ := stored(t)
	result, run, err := Replay(program, storedTrace)
	if err != nil || result.Verdict != lang.Unsafe || len(run.Moves) != 6 {
		t.Fatalf("got %+v, %v", result, err)
	}
	saved, err := Marshal(result)
	if _, _, again := replay(program, "t.json", saved); err != nil || again != nil {
		t.Errorf("saved again, it gives %v, %v", err, again)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	program, trace := stored(t)
	for input, want := range map[string]string{
		"":                                     "t.json:1:1: this is not JSON",
		"{\n  oops":                            "t.json:2:3: this is not JSON",
		"[]":                                   "a JSON array cannot stand here",
		`{"trace": [{"line": "4"}]}`:           "trace.line cannot be a JSON string",
		`{"threads": -2}`:                      "threads must be a number",
		"{}":                                   "not a saved result",
		`{"format": 2}`:                        "it has format 2",
		`{"verdict": "safe", "threads":"any"}`: "no trace to replay",
		strings.Replace(trace, `"line": 4`, `"line": 9`, 1): "step 1 (thread 0, line 9) does not fit",
	} {
		if _, _, err := replay(program, "t.json", []byte(input)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", input, err, want)
		}
	}
}

func FuzzReplay(f *testing.F) {
	program, trace := stored(f)
	f.Add([]byte(strings.Join(strings.Fields(trace), "")))
	f.Fuzz(func(t *testing.T, data []byte) {
		if result, run, err := replay(program, "t.json", data); err == nil && len(run.States) != len(result.Trace)+1 {
			t.Errorf("%d states for %d steps", len(run.States), len(result.Trace))
		}
	})
}
