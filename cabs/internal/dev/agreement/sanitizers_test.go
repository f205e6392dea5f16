package agreement

import (
	"context"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"bboom/cabs"
	"bboom/cabs/internal/dev/cgen"
	"bboom/cabs/internal/dev/interleave"
	"bboom/internal/dev/testenv"
)

// sanitizer is one of gcc's, with the check that must see all that it reports.
type sanitizer struct {
	name, check string
	finding     interleave.Findings
	report      *regexp.Regexp
	flawed      string // a program that shows whether it works here
}

// Only the first report counts, since what follows other undefined behaviour means nothing.
var firstReport = regexp.MustCompile(`(Thread|Address)Sanitizer: .*|runtime error`)

var sanitizers = []sanitizer{
	{
		"thread", "races", interleave.Race, regexp.MustCompile(`: data race`),
		"#include <pthread.h>\nint x; void *f(void *a) { x++; } int main(void) { pthread_t t; pthread_create(&t, 0, f, 0); x++; pthread_join(t, 0); }",
	},
	{
		"address", "memory", interleave.Memory, regexp.MustCompile(`use-after|double-free|not malloc`),
		"#include <stdlib.h>\nint main(void) { int *p = malloc(4); free(p); return *p; }",
	},
}

// runTime is after how long a program is taken to hang.
const runTime = 400 * time.Millisecond

// run returns what the sanitizer says of one run of a program, or "".
func (s sanitizer) run(ctx context.Context, gcc, dir, source string) string {
	binary := filepath.Join(dir, "program")
	build := exec.CommandContext(ctx, gcc, "-fsanitize=bounds,"+s.name, "-D_GNU_SOURCE", "-w", "-pipe", "-o", binary, "testdata/verifier.c", "-xc", "-")
	build.Stdin = strings.NewReader(source)
	if build.Run() != nil { // a mutation may upset gcc
		return ""
	}
	if source != s.flawed { // which ends by itself
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, runTime)
		defer cancel()
	}
	program := exec.CommandContext(ctx, binary)
	const common = "halt_on_error=1 symbolize=0 "
	program.Env = append(os.Environ(),
		"TSAN_OPTIONS="+common+"atexit_sleep_ms=20 report_thread_leaks=0 detect_deadlocks=0",
		"ASAN_OPTIONS="+common+"detect_leaks=0 detect_stack_use_after_return=1")
	out, _ := program.CombinedOutput() // it may hang, or fail an assertion
	if first := firstReport.Find(out); s.report.Match(first) {
		return string(first)
	}
	return ""
}

func TestWhatASanitizerSeesIsNeverCalledSafe(t *testing.T) {
	bboom, gcc := testenv.Bboom(t), testenv.GCC(t, "-m64")
	for _, s := range sanitizers {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			dir, tally := t.TempDir(), map[string]int{}
			if s.run(t.Context(), gcc, dir, s.flawed) == "" {
				testenv.Lacks(t, "gcc's -fsanitize="+s.name)
			}
			q, known := question{[]string{s.check}, cabs.Any}, schedules{maxThreads: s.finding}
			sources := s.programs()
			for _, seed := range slices.Sorted(maps.Keys(sources)) {
				source := sources[seed]
				seen := s.run(t.Context(), gcc, dir, source)
				if seen == "" {
					tally["no report"]++
					continue
				}
				result, err := q.ask(t.Context(), bboom, source)
				why := q.String() + " gives " + outcome(result, err) + "; " + seen
				switch found := q.judge(known, result, err); {
				case found == wrongSafe || found == crash: // one run cannot tell the other faults
					t.Errorf("seed %d: %s: %s", seed, found, why)
					save(t, seed, why, source)
				case err != nil || result.Verdict == cabs.Unknown:
					t.Logf("seed %d is undecided: %s", seed, why)
					tally["undecided"]++
				default:
					tally[result.Violation]++
					tally["unsafe"]++
				}
			}
			t.Log(tally)
			if tally["unsafe"] == 0 {
				t.Error("no failure was found, which means nothing")
			}
		})
	}
}

// programs has some by their seeds, and the flawed one as 0. It leaves out those in which the sanitizer can hardly see anything.
func (s sanitizer) programs() map[uint64]string {
	chosen := map[uint64]string{0: s.flawed}
	for seed, wanted := *first+1, len(seeds(6)); len(chosen) < wanted; seed++ {
		if source := cgen.Idiomatic(seed); s.finding != interleave.Memory || strings.Contains(source, "free(") {
			chosen[seed] = source
		}
	}
	return chosen
}
