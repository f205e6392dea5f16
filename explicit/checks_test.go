package explicit

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"bboom/internal/base/report"
	"bboom/internal/dev/oracle"
	"bboom/lang"
)

var programs = flag.Int("programs", 120, "how many generated programs to compare with brute force")

// answer is the violation, or else the verdict. It is the same with and without symmetry, and any trace replays.
func answer(t *testing.T, source string, options Options) (string, lang.Result) {
	t.Helper()
	var answers [2]string
	var result lang.Result
	for i := range answers {
		options.NoSymmetry = i == 0
		result = check(t, source, options)
		answers[i] = cmp.Or(string(result.Violation), string(result.Verdict))
		if result.Verdict != lang.Unsafe {
			continue
		}
		if err := Replay(parse(t, source), result); err != nil {
			t.Fatalf("%v\n%s", err, source)
		}
	}
	if answers[0] != answers[1] {
		t.Fatalf("%s, but with symmetry %s\n%s", answers[0], answers[1], source)
	}
	return answers[1], result
}

func TestCorners(t *testing.T) {
	const (
		waiter  = "process waiter { w: await go; d: skip; } progress at w leadsto at d;"
		stuck   = "process stuck { await false; }"
		starved = "process idle { while (true) { l: skip; } } progress at l leadsto false;"
	)
	for _, c := range []struct {
		name, source string
		checks       report.Checks
		want         string
	}{
		{name: "a thread that stays enabled moves", want: "safe",
			source: "shared bool go = false; process p { go = true; while (true) { skip; } }" + waiter},
		{name: "a thread that is enabled now and then need not", want: "starvation",
			source: "shared bool go = false; process p { while (true) { go = !go; } }" + waiter},
		{name: "a step that changes nothing is a step", want: "starvation",
			source: "process p { l: goto l, d; d: skip; } progress at l leadsto at d;"},
		{name: "a thread may change the branch that it can take", want: "safe",
			source: `shared bool go = false; process p { while (true) { go = !go; } }
				process q { w: either { await go; } or { await !go; } d: skip; } progress at w leadsto at d;`},
		{name: "a run stays in its last state", want: "starvation",
			source: "shared bool go = false; process p { l: skip; } progress at l leadsto go;"},
		{name: "what holds at once is no wait", want: "safe",
			source: "process p { l: skip; } progress at l leadsto at l;"},
		{name: "a thread that an assumption holds starves", want: "starvation",
			source: "process p { l: assume false; d: skip; } progress at l leadsto at d;"},
		{name: "an ended thread keeps its locals", want: "safe",
			source: "process p[any] { local int(0..2) x = 0; l: x = 2; } progress at l leadsto x == 2;"},
		{name: "an ended thread is still watched", want: "starvation",
			source: "process p[any] { local int(0..2) x = 0; x = 2; } progress x == 2 leadsto x == 0;"},
		{name: "no property sees into an atomic section", want: "starvation",
			source: "shared bool go = false; process p { while (true) { l: atomic { go = true; go = false; } } } invariant !go; progress at l leadsto go;"},
		{name: "a way that fails is no step", want: "starvation", checks: report.CheckProgress,
			source: "process p { l: assert false; d: skip; } process q { while (true) { skip; } } progress at l leadsto at d;"},
		{name: "each copy must move, though sorting hides which does", want: "safe",
			source: `process p[any] { skip; l: goto l; } process q { w: skip; e: await false; }
				progress at w leadsto count(at l) == 3;`, checks: report.CheckProgress},
		{name: "copies that take turns are all served", want: "starvation",
			source: `shared bool held = false; process p[any] { while (true) { skip; t: atomic { await !held; held = true; } c: held = false; } }
				progress at t leadsto at c;`},
		{name: "threads that an atomic broadcast makes alike are still told apart", want: "starvation", checks: report.CheckProgress,
			source: `process p[any] { local bool x = false; await x; }
				process q { local bool watched = true; while (true) { atomic { [x] = false; [x] = *; [x] = ![x]; assume count([x]) == 2; } } }
				progress watched leadsto count(true) < 4;`},
		{name: "a started thread is watched", want: "starvation",
			source: "local bool child = false; start_thread goto c; end_thread; c: child = true; progress child leadsto !child;"},
		{name: "a thread is not watched before it starts", want: "safe",
			source: "local bool up = true; start_thread goto c; c: skip; progress !up leadsto false;"},

		{name: "an atomic section waits outside", want: "deadlock",
			source: "shared bool x = false; process p { atomic { x = true; await !x; } } invariant !x;"},
		{name: "an either waits only if all its branches do", want: "safe",
			source: "process p { either { await false; } or { skip; } }"},
		{name: "an assumption on one branch rules out a deadlock", want: "safe",
			source: "process p { either { await false; } or { assume false; } }"},
		{name: "an assumption in another thread does too", want: "safe", source: stuck + "process p { assume false; }"},
		{name: "all may rest at end labels", want: "safe", source: "process p[any] { end: await false; }"},
		{name: "one restless thread is enough", want: "deadlock", source: "process p[any] { end: await false; }" + stuck},
		{name: "an endless section is no way out", want: "deadlock",
			source: "process p { either { await false; } or { atomic { while (true) { skip; } } } }"},
		{name: "a section may be long", want: "assertion",
			source: "shared int(0..500) x = 0; process p { atomic { while (x < 500) { x++; } } assert x < 500; }"},
		{name: "ways through a section rejoin", want: "safe",
			source: "shared bool x = false; process p { atomic { for i in 1..80 { x = *; } x = false; } assert !x; }"},

		{name: "safety comes before a nearer deadlock", want: "assertion",
			source: "process p { if (*) { await false; } skip; skip; skip; assert false; }"},
		{name: "unless it is not asked for", want: "deadlock", checks: report.CheckDeadlock,
			source: "process p { if (*) { await false; } skip; skip; skip; assert false; }"},
		{name: "safety in a later division comes first too", want: "invariant",
			source: "process p[any] { a: await false; } process q[any] { await false; } invariant count(at a) < 2;"},
		{name: "a deadlock comes before a nearer starvation", want: "deadlock",
			source: "process p { l: while (*) { skip; } skip; skip; await false; } progress at l leadsto false;"},
		{name: "starvation needs a later division", want: "starvation",
			source: "process p[any] { a: goto a; } process q[any] { b: goto b; } progress count(at a) == 2 leadsto false;"},
		{name: "what is not asked for is not found", want: "safe", checks: report.CheckSafety, source: stuck + starved},

		{name: "a thread that spins on its own is fair to itself only", want: "safe",
			source: "shared bool go = false; process spin { local int(0..2) i = 0; while (true) { i = (i + 1) % 3; } } process p { go = true; }" + waiter},
		{name: "and keeps a deadlock away", want: "safe", source: stuck + "process spin { while (true) { skip; } }"},
		{name: "a step on a thread's own locals can fail", want: "range",
			source: "process p { local int(0..1) i = 0; i++; i++; await false; }"},
		{name: "a label on such a step is seen", want: "invariant", source: "process p { skip; l: skip; skip; skip; } invariant count(at l) == 0;"},
		{name: "so is a local that is counted", want: "assertion",
			source: "process p[any] { local bool x = false; x = true; x = false; assert count([x]) == 0; }"},
		{name: "a broadcast can come before a thread reads its local", want: "assertion",
			source: "local bool x = false; process p { if (x) { assert false; } skip; } process q { [x] = true; }"},
		{name: "a loop closes though a dead local enters it with another value", want: "starvation",
			source: "shared int(0..2) s = 0; process p { local int(0..2) i = 2; l: while (true) { s = 0; i = s; s = i; } } progress at l leadsto false;"},
		{name: "records wider than a word are sorted whole", want: "invariant",
			source: `process p[any] { local int(-30000..30000) a[4] = 0; a[3] = -7; a[0] = a[3] * 1000; }
				invariant count(a[0] == 0 && a[3] == -7) < 3;`},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got, _ := answer(t, c.source, Options{Threads: 3, Checks: c.checks}); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestGeneratedProgramsAgreeWithBruteForce(t *testing.T) {
	found := map[report.Violation]int{}
	for seed := range oracle.Seed(*programs) {
		program := oracle.Generate(seed)
		threads := max(program.LeastThreads(), report.Threads(2+seed%2))
		truth, err := program.Check(threads)
		if err != nil || truth.ProgressFails {
			continue
		}
		for _, checks := range []report.Checks{0, report.CheckDeadlock, report.CheckProgress} {
			for _, noSymmetry := range []bool{false, true} {
				result := check(t, program.String(), Options{Threads: threads, Checks: checks, NoSymmetry: noSymmetry})
				want := truth.Reportable(checks)
				if len(want) == 0 && result.Verdict != lang.Safe || len(want) > 0 && !slices.Contains(want, result.Violation) {
					t.Fatalf("seed %d, %d threads, checks %q, no symmetry %t: %s %s, want %v\n%s",
						seed, threads, checks, noSymmetry, result.Verdict, result.Violation, want, program)
				}
				found[result.Violation]++
			}
		}
	}
	if len(found) < 6 {
		t.Errorf("some answer never came: %v", found)
	}
	t.Log(found)
}

const unfairLock = `shared bool held = false;
	process p[any] { while (true) { trying: atomic { await !held; held = true; } cs: held = false; } }
	progress at trying leadsto at cs;`

func TestALassoIsShortHoweverManyThreadsThereAre(t *testing.T) {
	for _, threads := range []lang.Threads{2, 3, 40} {
		result := check(t, unfairLock, Options{Threads: threads})
		// A thread needs a statement to come to the lock, and six to go round.
		if result.Loop == nil || *result.Loop > int(threads) || len(result.Trace)-1-*result.Loop > 6*(int(threads)-1) {
			t.Errorf("%d threads: %s in %d steps", threads, result.Violation, len(result.Trace))
		}
	}
}

func TestALoopDoesNotPassALockThroughAllTheTwins(t *testing.T) {
	const source = `shared bool held = false;
		process p[any] { goto take; give: held = false; take: atomic { await !held; held = true; } goto give; }
		process q { w: await false; }
		progress at w && held leadsto false;`
	result := check(t, source, Options{Threads: 40})
	if result.Loop == nil || len(result.Trace)-1-*result.Loop > 12 {
		t.Errorf("%s in %d steps", result.Violation, len(result.Trace))
	}
}

func TestWhatConcernsOnlyOneThreadCostsNoStatesOrSteps(t *testing.T) {
	const source = `shared int(0..8) done = 0;
		process p[8] { local int(0..9) i = 0, j = 0; while (true) { i = self; j = i + 1; done += j - i; await false; } }`
	if result := check(t, source, Options{Checks: report.CheckSafety}); result.States != 1<<8 {
		t.Errorf("%d states", result.States)
	}
	if result := check(t, source+"invariant done < 2;", Options{}); len(result.Trace) != 2*4+1 {
		t.Errorf("%d steps", len(result.Trace))
	}
}

func TestASafeResultSaysWhatWasChecked(t *testing.T) {
	const source = "const K = 0; process p { l: await true; assume false; assert K == 0; } progress at l leadsto !at l;"
	program, err := lang.Constants{"K": 1}.Parse("f.bp", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	for checks, want := range map[report.Checks]string{
		0:                    "safety,deadlock,progress map[K:1] [f.bp:1:55: this assertion is never reached]",
		report.CheckProgress: "progress map[K:1] []",
	} {
		result, err := Check(t.Context(), program, Options{Threads: lang.AnyThreads, Checks: checks})
		if got := fmt.Sprint(result.Checked, result.Constants, result.Warnings); err != nil || got != want {
			t.Errorf("%q: got %s, %v", checks, got, err)
		}
	}
	if result := check(t, "assert 0;", Options{Threads: 1, Checks: report.CheckDeadlock}); result.Verdict != lang.Safe || result.Checked != 0 || len(result.Warnings) != 1 {
		t.Errorf("with nothing to check: %+v", result)
	}
}

// checkUntil ends the context at the first status that has a word.
func checkUntil(t *testing.T, source, word string) lang.Result {
	t.Helper()
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	result, err := Check(ctx, parse(t, source), Options{Threads: 1, Progress: func(status string) {
		if strings.Contains(status, word) {
			cancel(errors.New("enough"))
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

const endless = "shared int(0..999) a = 0, b = 0, c = 0;" +
	"macro wander() { while (true) { either { a = (a + 1) % 1000; } or { b = (b + 1) % 1000; } or { c = (c + 1) % 1000; } } }"

func TestAStoppedSearchKeepsItsDeadlock(t *testing.T) {
	result := checkUntil(t, endless+"process p { if (*) { await false; } wander(); } invariant a >= 0;", "depth")
	if result.Violation != report.Deadlock || !strings.HasPrefix(fmt.Sprint(result.Warnings), "[enough before safety was settled") {
		t.Errorf("got %+v", result)
	}
}

func TestAStoppedSearchForStarvationSaysWhatItProved(t *testing.T) {
	result := checkUntil(t, "process p { l: await true; } progress at l leadsto !at l;", "progress")
	if result.Verdict != lang.Unknown || result.Proved != report.CheckSafety|report.CheckDeadlock || !strings.HasPrefix(result.Reason, "enough; safety holds") {
		t.Errorf("got %+v", result)
	}
}

func TestOneVastStepCanBeStopped(t *testing.T) {
	for _, body := range []string{"atomic { wander(); }", "a, b, c = *, *, *;", "atomic { a, b, c = *, *, *; await false; }"} {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		result, err := Check(ctx, parse(t, endless+"process p {"+body+"}"), Options{})
		cancel()
		if err != nil || result.Verdict != lang.Unknown || result.Proved != 0 {
			t.Errorf("%s: got %+v, %v", body, result, err)
		}
	}
}

func BenchmarkProgress(b *testing.B) {
	const filter = `const N = 5;
		shared int(0..N - 1) level[N] = 0, victim[N] = 0;
		process p[N] {
			while (true) {
				while (*) { skip; }
		trying: for l in 1..N - 1 {
					level[self] = l;
					victim[l] = self;
					await victim[l] != self || forall k in 0..N - 1: k == self || level[k] < l;
				}
		cs:     level[self] = 0;
			}
		}
		invariant count(at cs) <= 1;
		progress at trying leadsto at cs;`
	const semaphore = `shared int(0..3) permits = 3;
		process p[any] { while (true) { while (*) { skip; } trying: atomic { await permits > 0; permits--; } cs: permits++; } }
		progress at trying leadsto count(at cs) > 0;`
	for name, source := range map[string]string{"filter": filter, "semaphore": semaphore} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if result := check(b, source, Options{Threads: 30}); result.Verdict != lang.Safe {
					b.Fatal(result.Verdict)
				}
			}
		})
	}
}
