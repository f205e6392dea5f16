package census

import (
	"flag"
	"testing"

	"bboom/cabs/internal/dev/cgen"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/program/deadlock"
	"bboom/cabs/internal/run/concrete"
	"bboom/internal/base/report"
)

var (
	programs = flag.Uint64("programs", 18, "how many programs to generate")
	first    = flag.Uint64("first", 0, "the first seed")
)

// walk checks an invariant in the states of some random runs.
func walk(t *testing.T, a *analysis, maxThreads int) {
	t.Helper()
	for seed := range uint64(8) {
		m := newMachine(a, seed)
		for range 250 {
			s := m.advance(maxThreads)
			if s == nil {
				continue
			}
			if s.to == nil && !a.failures[s.edge] {
				t.Fatalf("a run fails at line %d, which the invariant excludes", s.edge.Place.Line)
			}
			if breach := m.breach(); breach != "" {
				t.Fatalf("after line %d, a run leaves the invariant: %s", s.edge.Place.Line, breach)
			}
		}
	}
}

func TestInvariantsHoldInRunsAndProofsAgreeWithExecution(t *testing.T) {
	var proved, failing uint64
	for seed := *first; seed < *first+*programs; seed++ {
		source := cgen.Counting(seed)
		switch seed % 6 {
		case 2:
			source = cgen.Concurrent(seed)
		case 4:
			source = cgen.Idiomatic(seed / 6)
		}
		threads, running := report.Any, 5
		if seed%5 == 4 {
			threads, running = 2, 2
		}
		t.Run("", func(t *testing.T) {
			t.Logf("seed %d:\n%s", seed, source)
			p, err := cfront.Load("test.c", []byte(source), cfront.Options{Checks: cfront.Checks{Races: seed%7 < 2, Deadlock: seed%7 == 2}})
			if err != nil {
				t.Skip("a mutation may leave no valid C:", err)
			}
			p = deadlock.Instrument(t.Context(), p)
			m := newModel(reduced(t, p), detail(seed/4%4))
			if m == nil {
				return
			}
			a := m.analysis(t.Context(), threads)
			a.tolerant, a.work = true, maxWork-150_000
			if !a.run() {
				return
			}
			walk(t, a, running)
			if len(a.failures) > 0 {
				failing++
				return
			}
			proved++
			if concrete.Explore(p, concrete.Limits{Threads: min(3, running), States: 10_000}).Failure != nil {
				t.Fatal("a program that fails is proved safe")
			}
		})
	}
	t.Logf("of %d programs, %d are proved, and %d others have an invariant", *programs, proved, failing)
	if proved < *programs/8 || failing < *programs/8 {
		t.Error("too few")
	}
}
