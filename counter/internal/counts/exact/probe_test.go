package exact

import (
	"strings"
	"testing"

	"bboom/counter/internal/counts"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
	"bboom/lang"
)

func TestProbesSpareTheSearchMostPairsOfPlaces(t *testing.T) {
	const (
		sections = 300
		quiet    = "atomic { assume !m; m = 1; } x = 1; x = 0; m = 0;\n"
		checking = "atomic { assume !m; m = 1; } x = 1; x = 0; assert !x; m = 0;\n"
	)
	for name, body := range map[string]string{
		"a stray write":              strings.Repeat(checking, sections) + "x = 1;",
		"a stray release":            strings.Repeat(checking, sections) + "m = 0;" + checking,
		"one far from the assertion": strings.Repeat(quiet, sections/2) + "x = 1; x = 0;" + strings.Repeat(quiet, sections/2) + checking,
	} {
		program, err := lang.Parse("test.bp", []byte("shared m = 0, x = 0;\n"+body))
		if err != nil {
			t.Fatal(err)
		}
		m := model.New(template.Of(program), model.Merged)
		run, states := Search(counts.NewTables(m, func(int) {}), 2, func(int) {})
		if run == nil || states > 10*len(m.Stops) {
			t.Fatalf("%s: found %t after %d states, with %d stops", name, run != nil, states, len(m.Stops))
		}
		if _, err := run.Replay(m, 2); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
