package tracepage

import (
	"slices"
	"strings"
	"testing"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/logic/smt"
	"bboom/internal/view/page"
)

func TestAWriteShowsItsBroadcast(t *testing.T) {
	p := fixture.Load(t, "int s; void f(void) { int l = s;\nassert(s == l);\ns = l + 1;\n}", fixture.Template())
	outcome, err := verify.Run(t.Context(), p, verify.Config{
		Threads: 2, Options: abstract.Options{MaxCubeLength: 3}, RefineOnly: true, Checker: fixture.Checker{}, Solver: smt.Builtin(t.Context()),
	})
	if err != nil {
		t.Fatal(err)
	}
	shown := &page.Page{Listings: []page.Listing{{Name: "test.c"}}}
	Fill(shown, p, outcome)
	i := slices.IndexFunc(shown.Steps, func(s page.Step) bool { return s.Text == "s = l + 1;" })
	tracked := slices.IndexFunc(shown.Variables, func(v page.Variable) bool { return v.Translated })
	if i < 0 || len(shown.Threads) != 2 || shown.Variables[tracked].Meaning != "l == s" {
		t.Fatalf("got %+v", shown)
	}
	write := shown.Steps[i]
	line := strings.Split(shown.Listings[1].Text, "\n")[write.At[1].Line-1]
	if !write.Broadcast || !strings.Contains(write.Beside, "[b1]") || !strings.Contains(line, write.Beside) ||
		!slices.Contains(write.Changes, page.Change{Variable: page.VariableID(tracked), Thread: 1 - write.Thread, Value: "0"}) {
		t.Errorf("got %+v at %s", write, line)
	}
}
