package verify

import (
	"slices"
	"strings"
	"testing"

	"bboom/cabs/internal/cegar/simulate"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/run/concrete"
	"bboom/cabs/internal/run/probe"
	"bboom/internal/base/report"
)

func TestLongLoopsAreOneStepOfATrace(t *testing.T) {
	for name, c := range map[string]struct {
		source  string
		threads report.Threads
		remark  string
	}{
		"threads that never run": {`int lamp; THREAD(f) { lamp = 1; lamp = 0; return 0; }
			int main(void) { pthread_t t[3000]; for (int i = 0; i < 3000; i++) pthread_create(&t[i], 0, f, 0); assert(!lamp); }`,
			1, "threads that do not run before the failure"},
		"a thread after those that never run": {`int lamp, other; THREAD(f) { other++; return 0; } THREAD(g) { lamp = 1; lamp = 0; return 0; }
			int main(void) { pthread_t t; for (int i = 0; i < 2000; i++) pthread_create(&t, 0, f, 0);
			for (int i = 0; i < 2000; i++) pthread_create(&t, 0, g, 0); assert(!lamp || other); }`, 2001, "threads that do not run"},
		"an array that is filled and read": {`int a[1000]; int main(void) { int sum = 0; for (int i = 0; i < 1000; i++) a[i] = i;
			for (int i = 0; i < 1000; i++) sum += a[999 - i]; assert(sum != 499500); }`, 1, "998 more rounds"},
		"a loop within a loop": {`int n; int main(void) { for (int i = 0; i < 50; i++) for (int j = 0; j < 40; j++) n += i ^ j; assert(n % 2); }`,
			1, "48 more rounds"},
		"a lost update": {`int n; THREAD(f) { for (int i = 0; i < 2000; i++) n++; return 0; }
			int main(void) { START(s, f); START(t, f); pthread_join(s, 0); pthread_join(t, 0); assert(n == 4000); }`, 2, "more rounds"},
	} {
		got := run(t, fixture.Load(t, c.source, cfront.Options{}), Config{Threads: report.Any, AnyAnswer: true}, maxRounds)
		if got.Verdict != report.Unsafe || got.Threads < c.threads || got.Threads > c.threads+1 {
			t.Fatalf("%s: %s with %v threads %s", name, got.Verdict, got.Threads, got.Reason)
		}
		steps := got.Failure.Steps
		if len(steps) > 120 || !slices.ContainsFunc(steps, func(s concrete.Step) bool { return s.Rounds > 0 && strings.Contains(s.Remark, c.remark) }) {
			t.Errorf("%s: %d steps, starting %v", name, len(steps), steps[:min(len(steps), 20)])
		}
	}
}

func TestAFailureAtAnyIndexOfALargeBlockReplays(t *testing.T) {
	p := fixture.Load(t, `void *calloc(unsigned long, unsigned long); int *a; THREAD(f) { a[ANY & 0xfffff] = 1; return 0; }
		int main(void) { for (int i = 0; i < 2 + (ANY & 64); i++) a = calloc(ANY, 4); a[3] = 2; START(t, f); assert(a[ANY & 0xfffff] != 1); }`, cfront.Options{})
	if got := run(t, p, Config{Threads: 1, AnyAnswer: true}, maxRounds); got.Verdict != report.Unsafe {
		t.Errorf("%s: %s", got.Verdict, got.Reason)
	}
}

func TestARandomRunBringsItsInputs(t *testing.T) {
	p := fixture.Load(t, `int main(void) { unsigned h = 1; for (int i = 0; i < 300; i++) h = h * (ANY % 97 * 2 + 1) + (h >> 7); assert(h % 5); }`, cfront.Options{})
	g := flow.Reduced(p, smt.Builtin(t.Context()))
	steps, err := simulate.Witness(p, probe.NewWalker(g).Hunt(t.Context(), 1, 1<<16), smt.Builtin(fixture.EndAfter(t, 50)))
	if err != nil || len(steps) < 300 {
		t.Errorf("%d steps: %v", len(steps), err)
	}
}

func TestSkippedRoundsAreCheckedLikeAnyOther(t *testing.T) {
	p := fixture.Load(t, `int main(void) { int i; for (i = 0; i < 100; i++) assume(ANY < 9); assert(i < 100); }`, cfront.Options{})
	var schedule []concrete.Move
	for _, n := range run(t, p, Config{Threads: 1, AnyAnswer: true}, maxRounds).Failure.Nodes {
		schedule = append(schedule, concrete.Move{Thread: n.Thread, Node: n.Node, Inputs: n.Inputs})
	}
	if _, err := concrete.Replay(t.Context(), p, schedule); err != nil {
		t.Fatal(err)
	}
	reads := len(schedule)/2 + slices.IndexFunc(schedule[len(schedule)/2:], func(m concrete.Move) bool { return len(p.Inputs(m.Node)) > 0 })
	if _, err := concrete.Replay(t.Context(), p, slices.Delete(slices.Clone(schedule), reads, reads+1)); err == nil {
		t.Error("a move can be left out")
	}
	schedule[reads].Inputs = concrete.Inputs{p.Inputs(schedule[reads].Node)[0]: {Bits: 9}}
	if _, err := concrete.Replay(t.Context(), p, schedule); err == nil {
		t.Error("an assumption can be broken")
	}
}
