package template

import (
	"slices"
	"strings"
	"testing"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

func TestErrorLabelMarksEveryCopyAndLeavesTheOriginal(t *testing.T) {
	original := &Template{Labels: []string{"ERROR", "other"}, Stmts: []Stmt{
		{Kind: Spawn, Labels: []string{"other", "ERROR"}}, {Kind: Goto}, {Kind: Skip, Labels: []string{"ERROR"}},
	}}
	marked, err := original.WithErrorLabel("ERROR")
	if err != nil {
		t.Fatal(err)
	}
	for pc, want := range []bool{true, false, true} {
		if s := marked.Stmts[pc]; (s.Kind == Assert && s.Cond.Op == False) != want || original.Stmts[pc].Kind == Assert {
			t.Errorf("statement %d is %+v", pc, s)
		}
	}
	if warnings := marked.Coverage(0, nil); len(warnings) != 0 {
		t.Errorf("an error label can fail, but got %q", warnings)
	}
	if _, err := original.WithErrorLabel("Error"); err == nil || !strings.Contains(err.Error(), `did you mean "ERROR"`) {
		t.Errorf("got %v", err)
	}
}

func TestCoverageNamesWhatWasNotReached(t *testing.T) {
	first, second := text.Pos{Line: 1, Column: 1}, text.Pos{Line: 2, Column: 5}
	got := (&Template{File: "f", Assertions: []text.Pos{first, second}}).Coverage(0, map[text.Pos]bool{first: true})
	if !slices.Equal(got, []string{"f:2:5: this assertion is never reached"}) {
		t.Errorf("got %q", got)
	}
}

func TestCheckThreads(t *testing.T) {
	for n, want := range map[report.Threads]bool{report.Any: false, 0: false, 1: true, MaxThreads: true, MaxThreads + 1: false} {
		if err := CheckThreads(n); (err == nil) != want {
			t.Errorf("%s: got %v", n, err)
		}
	}
}

func TestReadsPassive(t *testing.T) {
	active, passive := &Expr{Op: Read}, &Expr{Op: Read, Ref: Ref{Passive: true}}
	for e, want := range map[*Expr]bool{nil: false, active: false, Apply(And, Apply(Not, passive), active): true} {
		if e.ReadsPassive() != want {
			t.Errorf("%+v: want %t", e, want)
		}
	}
}
