package verify

import (
	"context"
	"errors"
	"strings"
	"testing"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/specialise"
	"bboom/internal/base/report"
)

func TestProgressKeepsWhatWasEstablished(t *testing.T) {
	p := fixture.Load(t, `atomic_int x; THREAD(f) { x++; assert(x < 4); x--; return 0; } MANY(f)`, cfront.Options{})
	var answers []Outcome
	run(t, p, Config{Threads: report.Any, RefineOnly: true, OnProgress: func(p Progress) {
		answers = append(answers, p.Stopped(errors.New("halted")))
	}}, 40)
	first, replaying, last := answers[0], answers[len(answers)-2], answers[len(answers)-1]
	if first.Verdict != report.Unknown || !strings.HasPrefix(first.Reason, "halted in round 1") || first.SafeUpTo != 0 {
		t.Errorf("at first: %s, %s", first.Verdict, first.Reason)
	}
	if replaying.Verdict != report.Unknown || !strings.HasSuffix(replaying.Reason, "replayed; nothing fails with up to 3 threads") {
		t.Errorf("before the replay: %s, %s", replaying.Verdict, replaying.Reason)
	}
	if last.Verdict != report.Unsafe || last.Threads != 4 || len(last.Warnings) > 0 {
		t.Errorf("at last: %s with %v threads, %q", last.Verdict, last.Threads, last.Warnings)
	}
}

// A pass that stops halfway must not leave a program that has lost its failure.
func TestStoppingAnywhereNeverGivesAWrongVerdict(t *testing.T) {
	p := fixture.Load(t, `int a[2], m; THREAD(f) { int i = (long)arg, j = i; LOCK(m); a[j]++; m = 0; assert(a[0] + a[1] < 2); return 0; }
		int main(void) { pthread_t t; for (long i = 0; i < 2; i++) pthread_create(&t, 0, f, (void *)i); }`, cfront.Options{})
	for looks := int64(0); ; looks += 1 + looks/16 {
		ctx := fixture.EndAfter(t, looks)
		config := Config{Threads: 2, RefineOnly: true, Checker: fixture.Checker{}, Solver: smt.Builtin(ctx), Options: abstract.Options{MaxCubeLength: 3}}
		got, err := Run(ctx, specialise.Program(ctx, p), config)
		switch {
		case err == nil && got.Verdict == report.Unsafe && looks > 0:
			return
		case err != nil || got.Verdict != report.Unknown || !strings.HasPrefix(got.Reason, context.Canceled.Error()):
			t.Fatalf("stopped after %d looks: %s %s, %v", looks, got.Verdict, got.Reason, err)
		}
	}
}
