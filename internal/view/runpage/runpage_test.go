package runpage

import (
	"reflect"
	"testing"

	"bboom/explicit"
	"bboom/internal/core/template"
	"bboom/internal/view/page"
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
	for _, c := range []struct{ got, want any }{
		{p.Summary, "Line 5 can fail with 2 threads"},
		{p.Initial, []page.Change{{Value: "1"}}},
		{*p.Steps[0].Starts, page.ThreadID(1)},
		{p.Steps[0].Changes, []page.Change{{Thread: 1, Value: "1"}}},
		{p.Steps[1].Broadcast, true},
		{p.Steps[1].Changes, []page.Change{{Thread: 1, Value: "0"}}},
		{p.Threads[0].Rests, page.Position{{Line: 4, Column: 1}}},
	} {
		if !reflect.DeepEqual(c.got, c.want) {
			t.Errorf("got %+v, want %+v", c.got, c.want)
		}
	}
}
