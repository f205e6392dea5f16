package coverage

import (
	"context"
	"errors"
	"flag"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/dev/cgen"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
	"bboom/internal/base/report"
)

var programs = flag.Uint64("programs", 40, "how many programs to generate")

// survey has time enough for every stage, so that its result does not depend on the machine.
func survey(p *ir.Program, threads report.Threads) *Survey {
	s := New(p, verify.Config{Threads: threads, Checker: fixture.Checker{}, Options: abstract.Options{MaxCubeLength: 3}})
	s.stageTime *= 30
	return s
}

var place = regexp.MustCompile(`^test\.c:\d+:\d+: `)

func warnings(ctx context.Context, t *testing.T, s *Survey) string {
	t.Helper()
	if err := s.Run(ctx); err != nil {
		t.Fatal(err)
	}
	var all []string
	for _, w := range s.Report().Warnings {
		all = append(all, place.ReplaceAllString(w, "@ "))
	}
	return strings.Join(all, "\n")
}

func TestWarnings(t *testing.T) {
	const (
		never     = "@ this assertion is never reached"
		unguarded = "@ the test that guards this failure is never reached"
		hang      = "int x, y; void hang(void) { while (!y); } "
		joins     = `int x, a[2]; THREAD(f) { return 0; } int main(void) { a[x] = 0; pthread_t t[4];
			for (int i = 0; i < 4; i++) pthread_create(&t[i], 0, f, 0);
			for (int i = 0; i < 4; i++) pthread_join(t[i], 0);`
	)
	bounds, entry := cfront.Options{Checks: cfront.Checks{Bounds: true}}, cfront.Options{Entry: "f"}
	for name, c := range map[string]struct {
		source  string
		threads report.Threads
		options cfront.Options
		want    string
	}{
		"reached":         {source: `int m, x; THREAD(f) { LOCK(m); x++; assert(x == 1); x--; m = 0; return 0; } MANY(f)`},
		"spin":            {source: hang + `int main(void) { assert(!x); hang(); assert(x == 99); assert(x == 98); }`, want: never + "\n" + never},
		"deadlock":        {source: `int m; THREAD(f) { LOCK(m); LOCK(m); assert(!m); return 0; } MANY(f)`, want: never},
		"assumptions":     {source: `int main(void) { int v = ANY; assume(v > 5); assume(v < 3); assert(v == 77); }`, want: never},
		"one copy":        {source: hang + `void f(void) { assert(!x); } int main(void) { f(); hang(); f(); }`},
		"no copy":         {source: hang + `void f(void) { assert(!x); } int main(void) { hang(); f(); f(); }`, want: never},
		"rare input":      {source: `int main(void) { unsigned v = ANY; assume(v * 7 == 123456789); assert(v); if (ANY) assert(v != 1); }`},
		"rare and never":  {source: `int main(void) { unsigned v = ANY; assume(v * 7 == 123456789); assert(v); if (!v) assert(v); }`, want: never},
		"long loop":       {source: `int x; int main(void) { for (int i = 0; i < 30000; i++); assert(!x); }`},
		"crowd":           {source: `atomic_int x; THREAD(f) { if (++x == 40) assert(x); return 0; } MANY(f)`},
		"blocked section": {source: `int x, y; THREAD(f) { ATOMIC(x = 1; assume(y)); return 0; } int main(void) { START(t, f); if (x) assert(y); }`, want: never},

		"guard":           {source: hang + `int main(void) { if (x) reach_error(); if (!x); else __assert_fail("", "", 1, ""); }`},
		"guard in a loop": {source: hang + `int main(void) { hang(); for (;;) if (x) reach_error(); }`, want: unguarded},
		"short circuit":   {source: hang + `int main(void) { if (x && y) assert(0); }`},
		"last words":      {source: hang + `int main(void) { if (x) { if (y) x = 2; LOCK(y); assert(0); } }`},
		"default":         {source: hang + `int main(void) { switch (x) { case 0: break; default: assert(0); } }`},
		"no test":         {source: hang + `int main(void) { assume(x); assume(y); reach_error(); }`, want: never},
		"unreached guard": {source: hang + `void check(int c) { if (!c) { reach_error(); } } int main(void) { hang(); check(x); }`, want: unguarded},

		"bound":         {source: joins + `assert(x); }`, threads: 3, want: never + " because of the bound -n 3; -n 4 reaches it"},
		"wide bound":    {source: joins + `assert(!x); }`, threads: 4},
		"not the bound": {source: joins + `assume(x); assert(!x); }`, threads: 3, want: never},
		"bound and input": {source: joins + `assume(ANY * 7u + x == 123456789); assert(x); }`, threads: 3,
			want: never + " because of the bound -n 3; -n 4 reaches it"},
		"thread past the bound": {source: `int x; THREAD(f) { return 0; } THREAD(g) { if (x) assert(0); } int main(void) { START(s, f); START(t, g); }`,
			threads: 1, want: unguarded + " because of the bound -n 1; -n 2 reaches it"},
		"failure past the bound": {source: joins + `assert(0); }`, threads: 3, want: never + " because of the bound -n 3; -n 4 reaches it"},
		"guarded failure past the bound": {source: `atomic_int x; THREAD(f) { if (++x == 3) reach_error(); return 0; } MANY(f)`,
			threads: 2, want: never + " because of the bound -n 2; -n 3 reaches it"},
		"entry": {source: `atomic_int x; void f(void) { if (++x == 3) assert(x); }`, threads: 2, options: entry,
			want: never + " because of the bound -n 2; -n 3 reaches it"},

		"a dead check": {source: `int x, a[2]; int main(void) { a[x] = 1; if (x) a[x] = 2; }`, options: bounds},
		"dead checks": {source: hang + `int a[2]; int main(void) { a[x] = 0; hang(); a[x] = 1; a[x] = 2; }`, options: bounds,
			want: "@ this statement that --check covers is never reached; no run was found to 1 other checked statement either"},
		"a hidden access": {source: joins + `x = 1; }`, threads: 3, options: cfront.Options{Checks: cfront.Checks{Races: true}},
			want: "@ this statement that --check covers is never reached because of the bound -n 3; -n 4 reaches it"},
		"a hidden wait": {source: `pthread_mutex_t m; THREAD(f) { return 0; } THREAD(g) { pthread_mutex_lock(&m); }
			int main(void) { START(s, f); START(t, g); pthread_join(s, 0); }`, threads: 1, options: cfront.Options{Checks: cfront.Checks{Deadlock: true}},
			want: "@ this statement that --check covers is never reached because of the bound -n 1; -n 2 reaches it"},
		"a hidden check": {source: joins + `a[x + 2] = 1; }`, threads: 3, options: bounds,
			want: "@ this statement that --check covers is never reached because of the bound -n 3; -n 4 reaches it"},
	} {
		t.Run(name, func(t *testing.T) {
			if c.threads == 0 {
				c.threads = report.Any
			}
			if got := warnings(t.Context(), t, survey(fixture.Load(t, c.source, c.options), c.threads)); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestWithoutTimeNothingIsCalledNeverReached(t *testing.T) {
	p := fixture.Load(t, `int main(void) { unsigned v = ANY; assume(v * 7 == 123456789); assert(v); }`, cfront.Options{})
	for _, looks := range []int64{0, 1000} {
		if got := warnings(fixture.EndAfter(t, looks), t, survey(p, report.Any)); got != "@ no run that reaches this assertion was found" {
			t.Errorf("got %q", got)
		}
	}
}

func TestARunThatContradictsTheProofIsAnError(t *testing.T) {
	p := fixture.Load(t, `int x; int main(void) { assert(x); assert(!x); }`, cfront.Options{})
	if err := survey(p, report.Any).Run(t.Context()); !errors.Is(err, report.ErrInternal) {
		t.Errorf("got %v", err)
	}
}

func TestTheSurveyAgreesWithExhaustiveExecution(t *testing.T) {
	seen := map[bool]int{}
	for seed := range *programs {
		source, threads := cgen.Concurrent(seed), 1+int(seed%2)
		p := fixture.Lower(t, source, cfront.Options{AtomicStatements: seed%3 == 0})
		failOnlyAt := func(at ir.Place) {
			for _, n := range p.Nodes {
				if n.Kind == ir.Assert {
					n.Cond = term.Truth(n.Place != at)
				}
			}
		}
		failOnlyAt(ir.Place{})
		s := survey(p, report.Threads(threads))
		s.stageTime /= 120 // an open question is no disagreement
		if err := s.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		for _, g := range s.goals {
			failOnlyAt(g.place)
			truth := concrete.Explore(p, concrete.Limits{Threads: threads, States: 10_000})
			unreachable := slices.Contains([]reach{never, neverWithinBound}, g.reach)
			if unreachable && truth.Failure != nil || g.reach == reached && truth.Failure == nil && truth.Exhaustive {
				t.Errorf("seed %d: wrong about %v with %d threads:\n%s", seed, g.place, threads, source)
			}
			if g.reach == never && concrete.Explore(p, concrete.Limits{Threads: threads + 1, States: 10_000}).Failure != nil {
				t.Errorf("seed %d: another thread reaches %v:\n%s", seed, g.place, source)
			}
			seen[unreachable]++
		}
	}
	t.Log(seen)
	if seen[true] == 0 || seen[false] == 0 {
		t.Error("too few assertions of each kind")
	}
}
