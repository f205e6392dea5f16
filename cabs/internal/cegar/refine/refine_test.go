package refine_test

import (
	"context"
	"testing"
	"time"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/internal/base/report"
)

// Each program needs one remedy of the refiner. The bound on rounds shows that it does not count its way there.
func TestRefinementConverges(t *testing.T) {
	for name, source := range map[string]string{
		"a mixed predicate from two threads": `atomic_uint x; THREAD(f) { unsigned l = x;
			do { if (l == -1u) return 0; } while (!atomic_compare_exchange_weak(&x, &l, l + 1)); assert(x > l); return 0; } MANY(f)`,
		"a bound":   `int x, m; THREAD(f) { for (;;) { LOCK(m); if (x < 1000) x++; m = 0; assert(x != 2000); } } MANY(f)`,
		"a parity":  `atomic_uint x; THREAD(f) { x += 2; assert(x != 77); return 0; } MANY(f)`,
		"a ratio":   `THREAD(f) { int n = 0; for (int i = 0; i < 1000; i++) n += 2; assert(n == 2000); return 0; } MANY(f)`,
		"a prelude": `int a[100]; THREAD(f) { assert(a[ANY & 63] == 7); return 0; } int main(void) { for (int i = 0; i < 100; i++) a[i] = 7; for (;;) { START(t, f); } }`,
		"all cells": `int a[4]; THREAD(f) { int v = ANY; if (v >= 0) a[ANY & 3] = v; assert(a[ANY & 3] >= 0); return 0; } MANY(f)`,
		"tickets modulo k": `unsigned next, serving; atomic_int in; THREAD(f) { for (;;) { unsigned mine;
			ATOMIC(assume((next + 1) % 4 != serving); mine = next; next = (next + 1) % 4);
			while (serving != mine) {} assert(++in == 1); in--; serving = (mine + 1) % 4; } } MANY(f)`,
		"unique tickets": `unsigned next, serving; int in; THREAD(f) { unsigned mine; ATOMIC(assume(next != -1u); mine = next++);
			while (serving != mine) {} in = 1; assert(in); in = 0; serving = mine + 1; return 0; } MANY(f)`,
		"a count of threads": `unsigned readers; int writing, x; THREAD(f) {
			if (ANY) { ATOMIC(assume(!writing && !readers); writing = 1); x = 1; x = 0; writing = 0; }
			else { ATOMIC(assume(!writing && readers != -2u); readers++); assert(!x); ATOMIC(readers--); } return 0; } MANY(f)`,
	} {
		t.Run(name, func(t *testing.T) {
			const maxRounds = 15
			ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
			defer cancel()
			outcome, err := verify.Run(ctx, fixture.Load(t, source, cfront.Options{}), verify.Config{
				Threads: report.Any, Options: abstract.Options{MaxCubeLength: 3}, RefineOnly: true,
				Checker: fixture.Checker{}, Solver: smt.Builtin(ctx),
				OnRound: func(r verify.Round) {
					if r.Number > maxRounds {
						cancel()
					}
				},
			})
			if err != nil || outcome.Verdict != report.Safe {
				t.Fatalf("%v, %v: %s", outcome.Verdict, err, outcome.Reason)
			}
		})
	}
}
