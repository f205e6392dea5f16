package model_test

import (
	"flag"
	"maps"
	"slices"
	"testing"

	"bboom/counter/internal/counts"
	"bboom/counter/internal/counts/exact"
	"bboom/counter/internal/counts/modular"
	"bboom/counter/internal/crowd"
	"bboom/counter/internal/lineup"
	"bboom/counter/internal/model"
	"bboom/counter/internal/views"
	"bboom/counter/internal/witness"
	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang"
)

var (
	programs  = flag.Int("programs", 300, "how many generated programs to compare the reductions on")
	firstSeed = flag.Int("seed", 0, "the seed of the first generated program")
)

func ignore(int) {}

// A search returns a run that goes wrong, or else the assertions that were reached.
type search func(m *model.Model, n report.Threads) (*witness.Run, map[text.Pos]bool)

func byCounts(m *model.Model, n report.Threads) (*witness.Run, map[text.Pos]bool) {
	tables := counts.NewTables(m, ignore)
	run, _ := exact.Search(tables, n, ignore)
	return run, tables.Reached
}

func byViews(m *model.Model, n report.Threads) (*witness.Run, map[text.Pos]bool) {
	return views.Search(m, n, ignore)
}

func byCrowds(m *model.Model, n report.Threads) (*witness.Run, map[text.Pos]bool) {
	space := crowd.NewSpace(m, ignore)
	run, _ := crowd.Search(space, n, crowd.BreadthFirst, ignore)
	return run, space.Reached
}

func byLineUp(m *model.Model, n report.Threads) (*witness.Run, map[text.Pos]bool) {
	reached := map[text.Pos]bool{}
	for division := range m.Divisions(n) {
		run, more := lineup.Search(m, division, ignore)
		if run != nil {
			return run, nil
		}
		maps.Copy(reached, more)
	}
	return nil, reached
}

// proofFor tries one for any number of threads. It returns the assertions that may be reached, or nil if it fails.
func proofFor(m *model.Model, seed int) map[text.Pos]bool {
	if m.Watched {
		return nil
	}
	if seed%4 == 3 {
		if invariant := views.Prove(m, 1, ignore); invariant != nil {
			return invariant.Reached
		}
		return nil
	}
	if tables := counts.NewTables(m, ignore); modular.Proves(tables) {
		return tables.Reached
	}
	return nil
}

func within(reached, bound map[text.Pos]bool) bool {
	return !slices.ContainsFunc(slices.Collect(maps.Keys(reached)), func(pos text.Pos) bool { return !bound[pos] })
}

// compare holds the merged model to the explicit engine, for growing numbers of threads until one is unsafe or dear.
func compare(t *testing.T, seed int, source string, tally map[string]int) {
	const affordable = 400
	program, err := lang.Parse("test.bp", []byte(source))
	if err != nil {
		t.Fatalf("%v in\n%s", err, source)
	}
	checks := []report.Checks{report.CheckSafety, report.CheckDeadlock, report.CheckSafety | report.CheckDeadlock}[seed%3]
	if !template.Of(program).Awaits() {
		checks = report.CheckSafety
	}
	m := model.NewFor(template.Of(program), checks, model.Merged)
	for _, reduction := range m.Fired() {
		tally[reduction]++
	}
	searches := []search{byCounts, byCounts, byCounts, byCrowds, byViews}
	switch {
	case m.Watched && m.OneStarts:
		searches = []search{byCrowds}
	case m.Watched:
		searches = []search{byCrowds, byCrowds, byCrowds, byLineUp}
	case !m.Monotone: // counts may take an assertion for reached in an atomic section that passive threads forbid
		searches = []search{byViews}
	}
	proof := proofFor(m, seed)
	if proof != nil && modular.Worthwhile(m) && seed%4 != 3 {
		tally["modular proof"]++
	}
	for n, states := m.LeastThreads(), 0; n <= 3 && states < affordable; n++ {
		want, err := explicit.Check(t.Context(), program, explicit.Options{Threads: n, Checks: checks})
		if err != nil {
			t.Fatal(err)
		}
		states = want.States
		run, reached := searches[seed%len(searches)](m, n)
		if (run != nil) != (want.Verdict == report.Unsafe) {
			t.Fatalf("with %d threads the verdict on %s is %s, but not in the model of\n%s", n, checks, want.Verdict, source)
		}
		if proof != nil && (run != nil || !within(reached, proof)) {
			t.Fatalf("%d threads do more than a proof for any number allows, in\n%s", n, source)
		}
		if run != nil {
			if _, err := run.Replay(m, n); err != nil {
				t.Fatalf("with %d threads: %v, for\n%s", n, err, source)
			}
			tally["unsafe from "+n.String()]++
			return
		}
		if got := append(m.Coverage(checks, reached), m.Warnings...); !slices.Equal(got, want.Warnings) {
			t.Fatalf("with %d threads: got the warnings %q, want %q, for\n%s", n, got, want.Warnings, source)
		}
	}
	tally["safe"]++
}

func TestReductionsKeepVerdictsAndReachedAssertions(t *testing.T) {
	tally := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*programs; seed++ {
		compare(t, seed, generate(seed), tally)
	}
	t.Log(tally)
	for _, kind := range []string{"lock", "nested locks", "silent acquire", "sliced branch", "folded", "scratch", "exclusion", "modular proof", "safe", "unsafe from 1", "unsafe from 2"} {
		if tally[kind] < *programs/100 {
			t.Errorf("too few programs had %q: %v", kind, tally)
		}
	}
}

func TestReductionsKeepEveryInterleavingThatTells(t *testing.T) {
	tally := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*programs*3; seed++ {
		compare(t, seed, duel(seed), tally)
	}
	t.Log(tally)
	if min(tally["lock"], tally["safe"]) < *programs {
		t.Errorf("too few programs had a lock or were safe: %v", tally)
	}
}

func TestReductionsKeepWhatFollowsALookAtAFreeLock(t *testing.T) {
	const source = `shared m = 0, w = 0; local r = 0; top: goto looker, owner;
		looker: assume !m; w = 1; end_thread;
		owner: m = 1 constrain !m; r = w; assert r == w; m = 0;`
	tally := map[string]int{}
	compare(t, 0, source, tally)
	if tally["unsafe from 2"] != 1 || tally["lock"] != 1 {
		t.Errorf("got %v, want a lock and a failure of two threads", tally)
	}
}
