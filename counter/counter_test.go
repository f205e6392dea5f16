package counter

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"bboom/internal/view/story"
	"bboom/lang"
)

// summary puts a result as the "expect" comment of an example does.
func summary(result lang.Result) string {
	preposition := " for "
	if result.Verdict == lang.Unsafe {
		preposition = " with "
	}
	return string(result.Verdict) + preposition + story.Threads(result.Threads)
}

func TestExamplesMeetTheirExpectationInEveryMode(t *testing.T) {
	paths, _ := filepath.Glob("../testdata/boolean/*.bp")
	if len(paths) == 0 {
		t.Fatal("no examples")
	}
	for _, path := range paths {
		source := example(t, filepath.Base(path))
		want := regexp.MustCompile(`// expect: (.*)`).FindStringSubmatch(source)[1]
		t.Run(filepath.Base(path), func(t *testing.T) { expect(t, source, want) })
	}
}

// Each of these is wrong under a reduction that goes one step too far.
var corners = []struct{ name, source, want string }{
	{"a private loop does not hide the write before it",
		"shared s = 0; local x = 0; 1: goto 2, 5; 2: s = 1; 3: x = !x; assert x || !x; goto 3; 5: assert !s;", "unsafe with 2 threads"},
	{"a private assumption does not undo the write before it",
		"shared s = 0; local x = 0; 1: assert !s; s = 1; assume x; assert 0;", "unsafe with 2 threads"},
	{"assumptions that are not opposites do not make a branch",
		"shared s = 0; local x = 0, y = 1; 1: assert !s; s = 1; goto a, b; a: assume x; b: assume !y; assert 0;", "unsafe with 2 threads"},
	{"a write that only a broadcast reads is visible",
		"local x = 0, y = 0; 1: goto 2, 5; 2: x = 1; x = 0; assert !y; end_thread; 5: [y] = [x];", "unsafe with 2 threads"},
	{"a read of a broadcast variable is visible",
		"local x = 0, y = 0; 1: goto 2, 5; 2: y = x; assert x == y; end_thread; 5: [x] = 1;", "unsafe with 2 threads"},
	{"an assertion is tried after other threads have moved",
		"shared s = 0; 1: s = !s; assume s; s = 1; assert s;", "unsafe with 2 threads"},
	{"passive threads choose apart",
		"shared first = 1, a = 0, b = 0; local x = 0; 1: goto 2, 3; 2: first, [x] = 0, * constrain first; end_thread;" +
			"3: assume !first; a, b = a || x, b || !x; assert !(a && b);", "unsafe with 3 threads"},
	{"two broadcasts in one section happen in order",
		"local x = 0, y = 0; 1: goto 2, 3; 2: atomic { [x] = 1; [y] = [x]; [x] = 0; } end_thread; 3: assert !y;", "unsafe with 2 threads"},
	{"a broadcast reaches a child of the same section",
		"local x = 0; 1: atomic { start_thread goto 2; [x] = 1; } end_thread; 2: assert x;", "safe for any number of threads"},
	{"a child is tied to its parent",
		"shared s = 0; local x = *; 1: s = x; start_thread goto 2; assert s == x; end_thread; 2: assert s == x;", "safe for any number of threads"},
	{"threads that nobody needs count towards the bound",
		"1: start_thread goto 2; start_thread goto 3; 2: end_thread; 3: assert 0;", "unsafe with 3 threads"},
	{"a blocked section dies",
		"shared s = 0; 1: assert !s; atomic { s = 1; assume 0; }", "safe for any number of threads"},
	{"passive threads can block a failure in the same move",
		"shared s = 0; local x = 0; 1: goto 2, 3; 2: s = 1 constrain !s; assume 0; 3: assume s; x = 0 constrain [x]; assert 0;", "safe for any number of threads"},
	{"a stuck thread still blocks, and an ended one does not",
		"shared s = 0; local x = 0; 1: goto 2, 3; 2: s = 1; end_thread; 3: assume s; x = 0 constrain [x]; assert 0;", "unsafe with 2 threads"},
	{"a spurious failure in the forward bound does not hide what lies behind it",
		"local x = 0, y = 1, z = 1; 1: z, [x] = *, * -> z | [y] constrain x && y || * == y; 2: assert x || y;" +
			"x, [y], [z] = x || !z, *, *; while (!y & *) { goto 1, 2; }", "unsafe with 2 threads"},
	{"a set is not widened by a move that changes shared values",
		"shared s = 0; local x = 0; 1: goto 2, 3; 2: x, s = 1, 1; goto 1; 3: assert !x || s;", "safe for any number of threads"},
	{"a state that has started more threads is no substitute",
		"shared s = 0; 1: goto 2, 3; 2: start_thread goto 5; goto 4; 3: s = 1; s = 0; s = 1; s = 0;" +
			"4: start_thread goto 6; 5: end_thread; 6: assert s;", "unsafe with 2 threads"},
	{"nor is one that has started more and has larger sets",
		"shared s = 0, t = 0; 1: goto 2, 3; 2: atomic { t = *; start_thread goto 5; } goto 4; 3: s = 1; s = 0; s = 1; s = 0; s = 1; s = 0;" +
			"4: start_thread goto 6; 5: end_thread; 6: assert s || t;", "unsafe with 2 threads"},
	{"ending is not futile in an atomic section",
		"shared s = 0; 1: atomic_begin; start_thread goto 2; end_thread; 2: assert s;", "unsafe with 2 threads"},
}

func TestCorners(t *testing.T) {
	for _, corner := range corners {
		t.Run(corner.name, func(t *testing.T) { expect(t, corner.source, corner.want) })
	}
}

// expect compares all the engines on a program, and checks the answer for any number of threads.
func expect(t *testing.T, source, want string) {
	compare(t, source)
	if result, err := Check(t.Context(), parse(t, source), Options{Threads: lang.AnyThreads}); err != nil || summary(result) != want {
		t.Errorf("%s (%v), want %s", summary(result), err, want)
	}
}

// each spells a pattern for 0 to n-1 in place of #.
func each(n int, pattern, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.ReplaceAll(pattern, "#", fmt.Sprint(i))
	}
	return strings.Join(parts, separator)
}

// turnstile counts threads in binary, runs the given noise, and fails at the given count.
func turnstile(bits, failAt int, noise string) string {
	var values, equal []string
	for i := range bits {
		values = append(values, fmt.Sprintf("c%d ^ (%s1)", i, each(i, "c# && ", "")))
		equal = append(equal, fmt.Sprintf("c%d == %d", i, failAt>>i&1))
	}
	return fmt.Sprintf("shared p = 0, q = 0, %s; local x = 0;\n1: %s = %s;\n2: %s assert !(%s);",
		each(bits, "c# = 0", ", "), each(bits, "c#", ", "), strings.Join(values, ", "), noise, strings.Join(equal, " && "))
}

// register has threads copy 40 shared bits, and has writers run the given assignment too.
func register(invalidate string) string {
	return fmt.Sprintf("shared %s; local fresh = 0, %s;\n1: goto 2, 3;\n2: fresh, %s = 1, %s; assert !fresh || %s; goto 1;\n3: atomic { %[4]s = %[6]s; %[7]s } goto 1;",
		each(40, "s# = *", ", "), each(40, "x# = 0", ", "), each(40, "x#", ", "), each(40, "s#", ", "),
		each(40, "x# == s#", " && "), each(40, "*", ", "), invalidate)
}

func TestEachMethodHasProgramsOnlyItDecides(t *testing.T) {
	noise := "p = !p; q, x = p, q; assume x || p; p, [x] = q, 0; q = !q; goto 2, 3; 3: assume " + each(16, "y#", " | ") + ";"
	for _, c := range []struct{ source, want, method string }{
		{turnstile(9, 300, ""), "unsafe with 300 threads", "counter abstraction"},
		{strings.Replace(turnstile(5, 30, noise), "local x = 0", "local x = 0, "+each(16, "y# = *", ", "), 1), "unsafe with 30 threads", "backward search with"},
		{register("[fresh] = 0;"), "safe for any number of threads", "views"},
		{register(""), "unsafe with 2 threads", "symbolic search"},
	} {
		result, err := Check(t.Context(), parse(t, c.source), Options{Threads: lang.AnyThreads})
		if err != nil || summary(result) != c.want || !strings.HasPrefix(result.Method, c.method) {
			t.Errorf("%s by %s (%v), want %s by %s", summary(result), result.Method, err, c.want, c.method)
		}
	}
}

func TestTheResultDoesNotDependOnTheCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	noisy := parse(t, turnstile(4, 9, "p = !p; q, x = p, *; [x], p = [x] ^ x, q; assume x || p; q = !q;"))
	for _, options := range []Options{{Threads: 8, Exhaustive: true}, {Threads: 9, Exhaustive: true}, {Threads: lang.AnyThreads}} {
		var first lang.Result
		for _, cores := range []int{1, 2, 5} {
			runtime.GOMAXPROCS(cores)
			result, err := Check(t.Context(), noisy, options)
			if cores == 1 {
				first = result
			}
			if err != nil || !reflect.DeepEqual(result, first) {
				t.Errorf("n = %s on %d cores: %+v (%v), but on one %+v", options.Threads, cores, result, err, first)
			}
		}
		if first.Verdict == lang.Safe && first.States < 20_000 {
			t.Errorf("%d states are too few for the search to go parallel", first.States)
		}
	}
}

func TestAFailureWithFewerThreadsIsConfirmedIfIdleOnesCanBlock(t *testing.T) {
	program := parse(t, "local x = 0; 1: x = 0 constrain [x]; assert 0;")
	for n, want := range map[lang.Threads]string{1: "unsafe with 1 thread", 2: "safe for 2 threads", 1000: "safe for 1000 threads"} {
		if result, err := Check(t.Context(), program, Options{Threads: n}); err != nil || summary(result) != want {
			t.Errorf("%s (%v), want %s", summary(result), err, want)
		}
	}
}

func TestAnUnknownSaysWhatWasEstablished(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	result, err := Check(ctx, parse(t, turnstile(16, 60_000, "")), Options{Threads: lang.AnyThreads, Progress: func(status string) {
		if status == "safe up to 4 threads" {
			cancel(errors.New("enough"))
		}
	}})
	if err != nil || result.Verdict != lang.Unknown || result.SafeUpTo < 4 || !strings.HasPrefix(result.Reason, "enough; safe up to ") {
		t.Errorf("%+v (%v)", result, err)
	}
}
