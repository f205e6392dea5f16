package tracefile

import (
	"os"
	"strings"
	"testing"

	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/view/story"
	"bboom/lang"
)

// The files of these must never change: a trace that a user stored has to open in every later release.
var storedTraces = []struct {
	name    string
	finding machine.FindingKind
	moves   int
}{
	{"format-1", machine.FailingMove, 6},
	{"range", machine.FailingMove, 14},
	{"invariant", machine.BrokenInvariant, 4},
	{"deadlock", machine.Deadlock, 12},
	{"starvation", machine.Starvation, 7},
}

func stored(t testing.TB, name string) (*template.Template, string) {
	path := "../../../testdata/traces/" + name
	trace, err := Read(path + ".json")
	if err != nil {
		t.Fatal(err)
	}
	program, err := lang.Constants(trace.Constants).ParseFile(path + ".bp")
	if err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path + ".json")
	if err != nil {
		t.Fatal(err)
	}
	return template.Of(program), string(data)
}

func replay(program *template.Template, data string) (Trace, *machine.Run, error) {
	trace, err := decode("t.json", []byte(data))
	if err != nil {
		return trace, nil, err
	}
	run, err := trace.Replay(program)
	return trace, run, err
}

func TestStoredTracesStillReplay(t *testing.T) {
	for _, c := range storedTraces {
		program, data := stored(t, c.name)
		trace, run, err := replay(program, data)
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		if run.Finding.Kind != c.finding || len(run.Moves) != c.moves {
			t.Errorf("%s: %d moves and %+v", c.name, len(run.Moves), run.Finding)
		}
		saved, err := Marshal(trace.Result)
		if _, _, again := replay(program, string(saved)); err != nil || again != nil {
			t.Errorf("%s saved again gives %v, %v", c.name, err, again)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	program, trace := stored(t, "format-1")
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

		// Each faulty part has a twin before it, where it does no harm.
		"{\"threads\": 5,\n\"initial\": 5}":                                              "t.json:2:12: a JSON number cannot stand here",
		"{\"x\": {\"names\":\n7},\n\"initial\": {\"names\":\n7}}":                        "t.json:4:1: names cannot be a JSON number",
		"{\"trace\": [{\"x\": [{\"name\": 1}]},\n{\"changes\": [{},\n {\"name\": 1}]}]}": "t.json:3:11: name cannot be a JSON number",
		"{\"x\": {\"value\": 1.5},\n\"trace\": [{\"changes\": [\n  {\"value\": 1.5}]}]}": "t.json:3:3: a value must be",
	} {
		if _, _, err := replay(program, input); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", input, err, want)
		}
	}
}

func TestGivenConstantsMustAgree(t *testing.T) {
	trace := Trace{path: "t.json"}
	trace.Constants = map[string]int64{"N": 2}
	if all, err := trace.constantsWith(lang.Constants{"N": 2, "M": 1}); err != nil || len(all) != 2 || all["M"] != 1 {
		t.Errorf("got %v, %v", all, err)
	}
	if _, err := trace.constantsWith(lang.Constants{"N": 3}); err == nil || err.Error() != "t.json was made with -D N=2, not 3" {
		t.Errorf("got %v", err)
	}
}

func FuzzReplay(f *testing.F) {
	var programs []*template.Template
	for i, c := range storedTraces {
		program, trace := stored(f, c.name)
		programs = append(programs, program)
		f.Add(uint8(i), strings.Join(strings.Fields(trace), ""))
	}
	f.Fuzz(func(t *testing.T, which uint8, data string) {
		trace, run, err := replay(programs[int(which)%len(programs)], data)
		if err != nil {
			return
		}
		if shown := len(trace.Trace) - len(run.Moves); len(run.States()) != len(run.Moves)+1 || shown < 0 || shown > 1 {
			t.Errorf("%d states and %d moves for %d steps", len(run.States()), len(run.Moves), len(trace.Trace))
		}
		if _, err := story.New(run.Machine).Finding(run); err != nil {
			t.Errorf("the trace fits, but cannot be told: %v", err)
		}
	})
}
