package runpage

import (
	"reflect"
	"testing"

	"bboom/explicit"
	"bboom/internal/core/template"
	"bboom/internal/view/page"
	"bboom/internal/view/tracefile"
	"bboom/lang"
)

func TestAStartedThreadIsReachedByABroadcast(t *testing.T) {
	program, err := lang.Parse("p.bp", []byte("local b = 1;\nstart_thread goto child;\n[b] = 0;\nend_thread;\nchild: assert b;"))
	if err != nil {
		t.Fatal(err)
	}
	result, err := explicit.Check(t.Context(), program, explicit.Options{Threads: 2})
	if err != nil {
		t.Fatal(err)
	}
	p, err := build(template.Of(program), result)
	if err != nil || len(p.Steps) != 3 {
		t.Fatalf("got %+v, %v", p, err)
	}
	compare(t, []pair{
		{p.Summary, "the assertion on line 5 can fail with 2 threads"},
		{p.Initial, []page.Change{{Value: "1"}}},
		{p.Steps[0].Starts, []page.ThreadID{1}},
		{p.Steps[0].Changes, []page.Change{{Thread: 1, Value: "1"}}},
		{p.Steps[1].Broadcast, true},
		{p.Steps[1].Changes, []page.Change{{Thread: 1, Value: "0"}}},
		{p.Threads[0].Rests, page.Position{{Line: 4, Column: 1}}},
	})
}

type pair struct{ got, want any }

func compare(t *testing.T, pairs []pair) {
	t.Helper()
	for _, c := range pairs {
		if !reflect.DeepEqual(c.got, c.want) {
			t.Errorf("got %+v, want %+v", c.got, c.want)
		}
	}
}

func stored(t *testing.T, name string) *page.Page {
	t.Helper()
	trace, err := tracefile.Read("../../../testdata/traces/" + name + ".json")
	if err != nil {
		t.Fatal(err)
	}
	program, err := lang.Constants(trace.Constants).ParseFile("../../../testdata/traces/" + name + ".bp")
	if err != nil {
		t.Fatal(err)
	}
	p, err := build(template.Of(program), trace.Result)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestAFailureInsideAMacrosBlockPointsAtItsStatement(t *testing.T) {
	p := stored(t, "range")
	last := p.Steps[len(p.Steps)-1]
	compare(t, []pair{
		{len(p.Steps), 3}, {p.Finding, (*page.Finding)(nil)},
		{last.Text, "post(Pong)"}, {last.From[0].Line, 16}, {last.At[0].Line, 11},
		{last.Note, "line 11 fails: the index of slot must be from 0 to 1, but is 2"},
		{p.Steps[0].Changes, []page.Change{{Variable: 0, Value: "Ping"}, {Variable: 2, Value: "1"}}},
		{p.Variables[1], page.Variable{Name: "slot[1]", Shared: true, Array: "slot"}},
		{[]string{p.Threads[0].Short, p.Threads[2].Short, p.Threads[2].Name}, []string{"pi[0]", "po[1]", "ponger[1]"}},
	})
}

func TestFindings(t *testing.T) {
	invariant, deadlock, starvation := stored(t, "invariant"), stored(t, "deadlock").Finding, stored(t, "starvation").Finding
	compare(t, []pair{
		{invariant.Variables[1], page.Variable{Name: "rank", Role: "voter"}},
		{invariant.Finding.Title, "Broken invariant"}, {invariant.Finding.At[0].Line, 12},
		{len(deadlock.Standstills), 4}, {len(deadlock.Standstills[3].Waits), 2},
		{deadlock.Standstills[2].Waits[0].At[0].Line, 10},
		{deadlock.Standstills[2].Waits[0].Causes, []page.Cause{{Fact: "locked[0]=true", Step: 1, Origin: "set by clerk[0] in step 1"}}},
		{starvation.Loop, &page.Loop{Start: 1, Starving: 1, Since: 1}}, {len(starvation.Standstills), 0},
	})
}
