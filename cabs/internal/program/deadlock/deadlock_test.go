package deadlock_test

import (
	"flag"
	"strings"
	"testing"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/simulate"
	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/deadlock"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/specialise"
	"bboom/cabs/internal/run/concrete"
	"bboom/cabs/internal/run/exhaust"
	"bboom/internal/base/report"
)

var (
	programs = flag.Int("programs", 120, "how many random programs to compare")
	from     = flag.Uint64("from", 0, "the first seed")
)

var checked = cfront.Options{Checks: cfront.Checks{Deadlock: true}}

// search returns the schedule of a failure with a bound on the threads, or nil.
func search(t *testing.T, p *ir.Program, threads int) []concrete.Move {
	t.Helper()
	solver := smt.Builtin(t.Context())
	g := flow.Reduced(p, solver)
	if !p.Replicated {
		threads++
	}
	s := exhaust.New(g, exhaust.Limits{Threads: threads, Bytes: 1 << 28, ExactRounds: 8})
	s.Run(t.Context(), 1<<21)
	if s.Status == exhaust.Safe {
		return nil
	}
	if s.Status != exhaust.Fails {
		t.Fatal("the search gave up")
	}
	steps, err := simulate.Witness(p, s.Failure, solver)
	if err != nil {
		t.Fatal(err)
	}
	var schedule []concrete.Move
	for _, step := range steps {
		schedule = append(schedule, concrete.Move{Thread: step.Thread, Node: step.Node, Inputs: step.Inputs})
	}
	return schedule
}

func confirmed(t *testing.T, p *ir.Program, threads int) *concrete.Trace {
	t.Helper()
	q := deadlock.Instrument(t.Context(), p)
	schedule := search(t, q, threads)
	if schedule == nil {
		return nil
	}
	trace, err := concrete.Replay(t.Context(), q, schedule)
	if err != nil {
		t.Fatal(err)
	}
	return trace
}

func TestAgreesWithQueues(t *testing.T) {
	deadlocks, plain, beyond := 0, 0, map[bool]int{}
	for seed := *from; seed < *from+uint64(*programs) && !t.Failed(); seed++ {
		s := generate(seed)
		bound := max(1, len(s.starts)-int(seed%3/2))
		t.Run("", func(t *testing.T) {
			defer func() {
				if t.Failed() {
					t.Logf("seed %d, with -n %d:\n%v", seed, bound, s)
				}
			}()
			options := checked
			options.AtomicStatements = seed%7 == 0
			want, p := s.explore(bound), fixture.Lower(t, s.String(), options)
			for fewer := range bound { // a bound is the most threads that start
				want.beyond = want.beyond || s.explore(fewer).beyond
			}
			got := confirmed(t, p, bound) != nil
			switch {
			case want.deadlock && !got, got && !want.deadlock && !want.beyond:
				t.Fatalf("found a deadlock: %v, want %+v", got, want)
			case got && !want.deadlock && !strings.Contains(s.String(), "timedwait") && !s.explore(len(s.starts)).deadlock:
				t.Fatal("the threads that were kept from running would have ended the deadlock")
			case want.beyond && !want.deadlock:
				beyond[got]++
			}
			if got && search(t, deadlock.Loosely(t.Context(), p, !want.deadlock), bound) == nil {
				t.Fatal("the loose ghosts hide the deadlock")
			}
			if got {
				deadlocks++
			} else if deadlock.Instrument(t.Context(), p) == p {
				plain++
			}
		})
	}
	t.Logf("%d of %d programs deadlock, and %d need no ghosts", deadlocks, *programs, plain)
	t.Logf("deadlocks with a thread kept from running: %d found, %d left for a larger bound", beyond[true], beyond[false])
	if !t.Failed() && (deadlocks < *programs/6 || plain < *programs/10 || beyond[true] <= beyond[false]/2) {
		t.Error("the generator is lopsided")
	}
}

// The Boolean program has its own way to see that all threads are at rest.
func TestAbstractionAgrees(t *testing.T) {
	for seed := *from; seed < *from+uint64(*programs/12); seed++ {
		s := generate(seed)
		bound := min(2, len(s.starts))
		p := deadlock.Instrument(t.Context(), fixture.Lower(t, s.String(), checked))
		outcome, err := verify.Run(t.Context(), specialise.Program(t.Context(), p), verify.Config{
			Threads: report.Threads(bound), Options: abstract.Options{MaxCubeLength: 3}, RefineOnly: true,
			Checker: fixture.Checker{}, Solver: smt.Builtin(t.Context()),
		})
		if fails := search(t, p, bound) != nil; err != nil || outcome.Verdict != report.Unknown && (outcome.Verdict == report.Unsafe) != fails {
			t.Fatalf("seed %d: %v, %v\n%v", seed, outcome.Verdict, err, s)
		}
	}
}
