package agreement

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"bboom/cabs"
	"bboom/cabs/internal/dev/interleave"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

const failures = interleave.Assertion | interleave.Race | interleave.Deadlock | interleave.Memory

var (
	violations = map[string]interleave.Findings{
		"assertion": interleave.Assertion, "race": interleave.Race, "deadlock": interleave.Deadlock, "memory": interleave.Memory,
	}
	checks = map[string]interleave.Findings{"races": interleave.Race, "deadlock": interleave.Deadlock, "memory": interleave.Memory}
)

// question is a command line.
type question struct {
	checks  []string
	threads cabs.Threads
}

func (q question) String() string {
	if len(q.checks) == 0 {
		return fmt.Sprint("-n ", q.threads)
	}
	return fmt.Sprintf("-n %v --check %s", q.threads, strings.Join(q.checks, ","))
}

// asked returns the failures that count.
func (q question) asked() interleave.Findings {
	asked := interleave.Assertion
	for _, name := range q.checks {
		asked |= checks[name]
	}
	return asked
}

// fewest returns the least bound within the question's for which a failure is known, or 0.
func (q question) fewest(known schedules) cabs.Threads {
	for n := cabs.Threads(1); n <= maxThreads && (q.threads == cabs.Any || n <= q.threads); n++ {
		if known[n]&q.asked() != 0 {
			return n
		}
	}
	return 0
}

// A fault is a way to be wrong, or "".
type fault string

const (
	wrongSafe   fault = "a wrong safe"
	wrongUnsafe fault = "a wrong unsafe"
	tooMany     fault = "more threads than the fewest, with no warning"
	crash       fault = "an error that is no refusal"
)

func (q question) judge(known schedules, r *cabs.Result, err error) fault {
	if _, placed := errors.AsType[*text.Error](err); err != nil {
		if placed && !errors.Is(err, report.ErrInternal) {
			return ""
		}
		return crash
	}
	fewest := q.fewest(known)
	switch {
	case r.Verdict == cabs.Safe && fewest > 0:
		return wrongSafe
	case r.Verdict != cabs.Unsafe:
		return ""
	case q.threads == cabs.Any && fewest > 0 && r.Threads > fewest && !strings.Contains(strings.Join(r.Warnings, " "), "fewer"):
		return tooMany
	case violations[r.Violation]&q.asked() == 0:
		return wrongUnsafe
	case r.Threads > maxThreads || needsLargeInput(r):
		return ""
	}
	// After a misuse of memory that is not checked, sapa goes on with any value and the search does not.
	doubts := interleave.Undefined | interleave.Incomplete | interleave.Memory&^q.asked()
	if known[r.Threads]&(violations[r.Violation]|doubts) == 0 {
		return wrongUnsafe
	}
	return ""
}

// needsLargeInput reports whether a trace starts from a number of threads that the schedules do not try.
func needsLargeInput(r *cabs.Result) bool {
	return slices.ContainsFunc(r.Trace, func(s cabs.Step) bool {
		return slices.ContainsFunc(s.Inputs, func(input cabs.Value) bool {
			n, err := strconv.Atoi(input.Value)
			return strings.Contains(input.Name, "nondet_int") && err == nil && n > int(r.Threads)+1
		})
	})
}

func (q question) ask(ctx context.Context, bboom, source string) (result *cabs.Result, err error) {
	ctx, cancel := context.WithTimeout(ctx, *patience)
	defer cancel()
	err = report.Guard(func() (err error) {
		result, err = cabs.Check(ctx, "p.c", []byte(source), cabs.Options{Bboom: bboom, Checks: q.checks, Threads: q.threads, MaxMemory: 1 << 30})
		return err
	})
	return result, err
}

func save(t *testing.T, seed uint64, why, source string) {
	if *keep == "" {
		return
	}
	path := filepath.Join(*keep, fmt.Sprintf("idiom-%d.c", seed))
	if err := errors.Join(os.MkdirAll(*keep, 0o755), os.WriteFile(path, fmt.Appendf(nil, "%s/* %s */\n", source, why), 0o644)); err != nil {
		t.Error(err)
	}
}

func outcome(r *cabs.Result, err error) string {
	if err != nil {
		return err.Error()
	}
	return fmt.Sprintf("%s: %s (%s)", r.Verdict, r.Summary(), r.Method)
}

func TestEachWayToBeWrongIsSeen(t *testing.T) {
	known := schedules{0, 0, interleave.Race, interleave.Race | interleave.Undefined}
	races := question{[]string{"races"}, cabs.Any}
	unsafe := func(threads cabs.Threads, violation string, warnings ...string) cabs.Result {
		return cabs.Result{Verdict: cabs.Unsafe, Threads: threads, Violation: violation, Warnings: warnings}
	}
	for _, c := range []struct {
		question
		result cabs.Result
		want   fault
	}{
		{races, cabs.Result{Verdict: cabs.Safe}, wrongSafe},
		{question{races.checks, 1}, cabs.Result{Verdict: cabs.Safe}, ""},
		{question{nil, cabs.Any}, cabs.Result{Verdict: cabs.Safe}, ""},
		{races, unsafe(2, "race"), ""},
		{races, unsafe(1, "race"), wrongUnsafe},
		{races, unsafe(2, "assertion"), wrongUnsafe},
		{races, unsafe(3, "race"), tooMany},
		{races, unsafe(3, "race", "fewer threads may fail too"), ""},
		{question{nil, cabs.Any}, unsafe(2, "race"), wrongUnsafe},
		{question{nil, cabs.Any}, unsafe(3, "assertion"), ""},
	} {
		if got := c.judge(known, &c.result, nil); got != c.want {
			t.Errorf("%v, %+v: got %q", c.question, c.result, got)
		}
	}
}
