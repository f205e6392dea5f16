package service_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"bboom/internal/base/report"
	"bboom/internal/dev/testenv"
	"bboom/internal/view/service"
)

func shown(r service.Response) string {
	parts := []string{r.Fault}
	if r.Verdict != nil {
		parts = append(append(append(parts, r.Verdict.Summary), r.Verdict.Notes...), r.Verdict.Warnings...)
	}
	for _, m := range r.Marks {
		parts = append(parts, fmt.Sprintf("%s %d:%d-%d %s", m.Severity, m.Start.Line, m.Start.Character, m.End.Character, m.Message))
	}
	return strings.Join(parts, "|")
}

func TestResponses(t *testing.T) {
	runner := service.Runner{Bboom: testenv.Bboom(t)}
	const waits = "shared a = false;\nmacro wait() { await a; }\nprocess p[2] {\n  wait(); // here\n}\nprocess q { await a; }"
	for _, c := range []struct {
		request service.Request
		want    string
	}{
		{service.Request{Source: "local b = 0;\nassert b"}, "|error 1:7-8 "},
		{service.Request{Source: ""}, "|error 0:0-0 the file is empty"},
		{service.Request{Source: "skip;", Constants: []string{"N"}}, `as in N=5, not "N"`},
		{service.Request{Source: "skip;", Constants: []string{"N=1"}}, `there is no constant "N"`},
		{service.Request{Source: "skip;", Threads: 1 << 30}, "must be from 1 to"},
		{service.Request{Source: "skip;"}, "a: b.bp has no assertion, so nothing can fail"},
		{service.Request{Source: "assume 0;\n  assert 0;"}, "|warning 1:2-8 this assertion is never reached"},
		{service.Request{Source: "skip; assert 0; skip;"}, "|failure 0:6-15 unsafe: the assertion on line 1 can fail with 1 thread"},
		{service.Request{Source: waits}, "|failure 3:2-9 unsafe: a deadlock can happen with 3 threads; 2 threads wait here|failure 5:12-20 "},
		{service.Request{Source: waits, Checks: report.CheckSafety}, "|safe for 3 threads|checked: nothing|not checked: deadlock|"},
	} {
		c.request.Task, c.request.Name = service.Checking, "a: b.bp"
		if got := shown(runner.Answer(t.Context(), c.request)); !strings.Contains(got, c.want) {
			t.Errorf("%+v\ngives %s\nwithout %s", c.request, got, c.want)
		}
	}
}

func TestAProcessThatDiesProvesNothing(t *testing.T) {
	dies := filepath.Join(t.TempDir(), "dies")
	script := "#!" + testenv.Tool(t, "sh") + "\necho '{\"verdict\": {\"kind\": \"safe\"}}'; echo out of memory >&2; exit 2"
	if err := os.WriteFile(dies, []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	got := service.Runner{Bboom: dies}.Answer(t.Context(), service.Request{Task: service.Checking})
	if got.Verdict == nil || got.Verdict.Kind != report.Unknown || !strings.Contains(got.Verdict.Summary, "out of memory") {
		t.Errorf("got %s", shown(got))
	}
}
