package cabs

import (
	"slices"
	"testing"

	"bboom/cabs/internal/cegar/coverage"
	"bboom/cabs/internal/program/ir"
)

func TestAssumedEndsWithTheProgramsOwnAssumptions(t *testing.T) {
	for threads, want := range map[Threads][]string{
		1:   {"at most 1 thread", "no stray write"},
		Any: {"sequential consistency", "each full expression is one step", "no stray write"},
	} {
		r := Result{Threads: threads, program: &ir.Program{Replicated: true, Assumptions: []string{"no stray write"}}}
		r.qualify(Options{AtomicStatements: true}, coverage.Report{})
		if !slices.Equal(r.Assumed, want) {
			t.Errorf("got %q, want %q", r.Assumed, want)
		}
	}
}
