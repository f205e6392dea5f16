package verify

import (
	"context"
	"errors"
	"flag"
	"strings"
	"testing"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/dev/cgen"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
	"bboom/internal/base/report"
)

var (
	programs = flag.Uint64("programs", 50, "how many programs to generate")
	first    = flag.Uint64("first", 0, "the first seed")
)

// run stops after a number of rounds rather than of seconds, so that its result does not depend on the machine.
func run(t *testing.T, p *ir.Program, config Config, rounds int) Outcome {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	config.Checker, config.Solver, config.MaxCubeLength = fixture.Checker{}, smt.Builtin(ctx), max(1, config.MaxCubeLength)
	config.OnRound = func(r Round) {
		if r.Number > rounds {
			cancel()
		}
	}
	outcome, err := Run(ctx, p, config)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func TestThePapersProgramsInEveryMode(t *testing.T) {
	mode := func(m abstract.Mixing) Config {
		return Config{Threads: 2, RefineOnly: true, Options: abstract.Options{Mixing: m, MaxCubeLength: 3}}
	}
	oblivious := mode(abstract.Broadcast)
	oblivious.Oblivious = true
	for name, c := range map[string]struct {
		source string
		config Config
		want   report.Verdict
	}{
		"P":                   {fixture.P, mode(abstract.Broadcast), report.Unsafe},
		"P, oblivious":        {fixture.P, oblivious, report.Unsafe},
		"P, mixed as local":   {fixture.P, mode(abstract.AsLocal), report.Safe},
		"P'":                  {fixture.PPrime, mode(abstract.Broadcast), report.Unsafe},
		"P', oblivious":       {fixture.PPrime, oblivious, report.Unsafe},
		"P', mixed as local":  {fixture.PPrime, mode(abstract.AsLocal), report.Unsafe},
		"P', mixed as shared": {fixture.PPrime, mode(abstract.AsShared), report.Safe},
		"P''":                 {fixture.PDouble, mode(abstract.Broadcast), report.Safe},
		"P'', oblivious":      {fixture.PDouble, oblivious, report.Safe},
	} {
		if got := run(t, fixture.Load(t, c.source, fixture.Template()), c.config, 20); got.Verdict != c.want {
			t.Errorf("%s: %s %s, want %s", name, got.Verdict, got.Reason, c.want)
		}
	}
}

// Each fails, but only if passive threads hear of a write, or only for many threads.
func TestFailuresHaveTheFewestThreads(t *testing.T) {
	for source, want := range map[string]report.Threads{
		`int s; THREAD(f) { int l = s; assert(s == l); s = l + 1; return 0; } MANY(f)`:                             2,
		`int s, t; THREAD(f) { int *p = ANY ? &s : &t, l = s; assert(s == l); *p = l + 1; return 0; } MANY(f)`:     2,
		`int a[9]; THREAD(f) { int i = ANY & 7; a[i] = 1; assert(a[i]); a[ANY & 7] = 0; return 0; } MANY(f)`:       2,
		`atomic_int x; THREAD(f) { x++; assert(x < 7); x--; return 0; } MANY(f)`:                                   7,
		`_Atomic unsigned char x; THREAD(f) { x += 64; assert(x); return 0; } MANY(f)`:                             4,
		`unsigned n; THREAD(f) { unsigned l; ATOMIC(assume(n < 99); l = n++); assert(l != 5); return 0; } MANY(f)`: 6,
		`int main(void) { assert(ANY != 5); }`:                                                                     1,
	} {
		got := run(t, fixture.Load(t, source, cfront.Options{}), Config{Threads: report.Any, RefineOnly: true}, 40)
		if got.Verdict != report.Unsafe || got.Threads != want {
			t.Errorf("%s with %v threads %s, want unsafe with %v: %s", got.Verdict, got.Threads, got.Reason, want, source)
		}
	}
}

// Concrete searches are off here, so that they cannot cover for a fault of the abstraction.
func TestAbstractionAloneNeverContradictsExecution(t *testing.T) {
	verdicts := map[report.Verdict]uint64{}
	for seed := *first; seed < *first+*programs; seed++ {
		source, threads := cgen.Concurrent(seed), 1+int(seed%3)
		p := fixture.Lower(t, source, cfront.Options{AtomicStatements: seed%2 == 0})
		config := Config{Threads: report.Threads(threads), RefineOnly: true, Oblivious: seed%5 == 0 && threads < 3}
		config.MaxCubeLength = 1 + int(seed%7%3)
		got, truth := run(t, p, config, 10), concrete.Explore(p, concrete.Limits{Threads: threads, States: 20_000})
		if got.Verdict == report.Safe && truth.Failure != nil || got.Verdict == report.Unsafe && truth.Failure == nil && truth.Exhaustive {
			t.Errorf("seed %d: wrongly %s with %d threads:\n%s", seed, got.Verdict, threads, source)
		}
		verdicts[got.Verdict]++
	}
	t.Log(verdicts)
	if verdicts[report.Safe] < *programs/10 || verdicts[report.Unsafe] < *programs/10 {
		t.Error("too few verdicts of each kind")
	}
}

func TestConcreteRunsFindDeepFailures(t *testing.T) {
	p := fixture.Load(t, `atomic_int x; THREAD(f) { for (;;) assert(++x < 3000); } MANY(f)`, cfront.Options{})
	got := run(t, p, Config{Threads: report.Any}, maxRounds)
	if got.Verdict != report.Unsafe || got.Threads != 1 || got.Method == Abstraction || len(got.Failure.Steps) > 20 {
		t.Errorf("%s by %s with %v threads", got.Verdict, got.Method, got.Threads)
	}
}

func TestBeingStuckSaysWhere(t *testing.T) {
	p := fixture.Load(t, "int a[1000]; THREAD(f) { int v = ANY; if (v % 3 == 0) a[ANY & 511] = v;\nassert(a[ANY & 511] % 3 == 0);\nreturn 0; } MANY(f)", cfront.Options{})
	got := run(t, p, Config{Threads: 2, RefineOnly: true}, maxRounds)
	if got.Verdict != report.Unknown || !strings.Contains(got.Reason, "stuck") || !strings.Contains(got.Reason, "assert(a[ANY & 511] % 3 == 0);") {
		t.Errorf("%s: %s", got.Verdict, got.Reason)
	}
}

type brokenChecker struct{}

func (brokenChecker) Check(context.Context, func() (string, error), report.Threads) (report.Result, error) {
	return report.Result{}, report.ErrInternal
}

func TestABrokenCheckerIsNeverAVerdict(t *testing.T) {
	p := fixture.Load(t, `int main(void) { assert(0); }`, cfront.Options{})
	if got, err := Run(t.Context(), p, Config{Threads: 1, Checker: brokenChecker{}, Solver: smt.Builtin(t.Context())}); !errors.Is(err, report.ErrInternal) {
		t.Errorf("got %v, %v", got.Verdict, err)
	}
}
