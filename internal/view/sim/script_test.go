package sim

import (
	"encoding/json"
	"strings"
	"testing"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/lang"
)

func TestScripts(t *testing.T) {
	const race = "shared bool held = false;\nprocess p[any] {\nawait !held;\nheld = true;\ncs: skip;\n}\ninvariant count(at cs) <= 1;"
	const chosen = "shared int(0..2) a = 0, b = 0;\nprocess p { atomic { a = *; b = *; await a == b; } }"
	for _, c := range []struct {
		source  string
		threads report.Threads
		script  string
		want    string
	}{
		{race, 0, `{"turns": [{}, {}]}`, `"who":"p[1]","line":3,"statement":"await !held","outlook":"waits","why":["held=true, set by p[0] in step 2"]`},
		{race, 0, `{"turns": [{}, {}, {"thread": 1}]}`, `"refusal":"the thread has no step"`},
		{race, 0, `{"turns": [{}, {}, {"thread": 1}, {}]}`, "step 3 cannot be taken"},
		{race, 0, `{"turns": [{"thread": -1}]}`, `"refusal":"there is no thread`},
		{race, 0, `{"turns": [{}, {"thread": 1}, {}, {"thread": 1}]}`, `"finding":{"title":"Broken invariant","lines":["after step 4, this is false:","line 7: `},
		{race, 0, `{"turns": [{}, {"thread": 1}, {}, {"thread": 1}, {}]}`, `"refusal":"an invariant is broken`},
		{race, 500, `{"turns": [{"thread": 7}]}`, `"who":"p[0..6], p[8..499]"`},
		{chosen, 0, `{"turns": [{"answers": ["2"]}]}`, `"prompts":[{"name":"b","options":[{"answer":"0"},`},
		{chosen, 0, `{"turns": [{"answers": ["2", "1"]}]}`, `"refusal":"with that choice`},
		{chosen, 0, `{"turns": [{"answers": ["2", "2"]}]}`, `"shared":[{"text":"a=2","changed":true},{"text":"b=2","changed":true}]`},
		{"local b = *; assert b;", 1, `{"start": {"0.b": "1"}}`, `"outlook":"ready"`},
		{"local b = *; assert b;", 1, `{"start": {"0.b": "7"}}`, `0.b can be`},
		{"decl g; void main() begin g := 0; start_thread goto t; assume(g); t: g := 1; end", 2, `{"turns": [{}, {}]}`, `{"thread":1,"who":"thread 1"`},
	} {
		program, err := lang.Parse("a.bp", []byte(c.source))
		var script Script
		if err != nil || json.Unmarshal([]byte(c.script), &script) != nil {
			t.Fatal(c, err)
		}
		board, err := script.Play(template.Of(program), c.threads)
		got, _ := json.Marshal(board)
		if err != nil {
			got = []byte(err.Error())
		}
		if !strings.Contains(string(got), c.want) {
			t.Errorf("%s\ngives %s\nwithout %s", c.script, got, c.want)
		}
	}
}
