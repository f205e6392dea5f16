package agreement

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bboom/cabs"
	"bboom/cabs/internal/dev/cgen"
	"bboom/cabs/internal/dev/interleave"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/dev/testenv"
)

var (
	keep    = flag.String("keep", "", "a folder for the programs that sapa gets wrong, shrunk, or leaves undecided")
	failing = flag.Bool("failing", false, "ask only where a failure is known, which is quick and finds each wrong safe")
)

const mostStates = 40_000

// schedules has what all schedules show, by the bound on threads.
type schedules [maxThreads + 1]interleave.Findings

func explore(t *testing.T, explorer *interleave.Explorer, dir, source string) (known schedules, err error) {
	program, err := explorer.Build(t.Context(), dir, source, "-DMOST=6", "-Werror=uninitialized")
	for n := 1; n <= maxThreads && err == nil; n++ {
		known[n], err = program.Explore(t.Context(), n, mostStates)
		known[n] |= known[n-1] & (failures | interleave.Undefined)
	}
	return known, err
}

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
	case r.Threads > maxThreads:
		return ""
	}
	// After a misuse of memory that is not checked, sapa goes on with any value and the search does not.
	doubts := interleave.Undefined | interleave.Incomplete | interleave.Memory&^q.asked()
	if known[r.Threads]&(violations[r.Violation]|doubts) == 0 {
		return wrongUnsafe
	}
	return ""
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

// questionFor mostly asks about one failure alone, so that another cannot hide a wrong safe.
func questionFor(seed uint64, known schedules) question {
	random := rand.New(rand.NewPCG(seed, 1))
	sets := [][]string{nil, {"races"}, {"deadlock"}, {"memory"}, {"races", "deadlock", "memory"}}
	q := question{sets[random.IntN(len(sets))], []cabs.Threads{cabs.Any, cabs.Any, cabs.Any, cabs.Any, 2, 3}[random.IntN(6)]}
	for _, i := range random.Perm(len(sets) - 1) {
		if alone := (question{sets[i], q.threads}); alone.fewest(known) > 0 && (*failing || random.IntN(4) > 0) {
			return alone
		}
	}
	return q
}

// shrink removes statements for as long as a program is still wanted.
func shrink(source string, wanted func(string) bool) string {
	lines := strings.Split(source, "\n")
	for i, line := range slices.Backward(slices.Clone(lines)) {
		if without := slices.Delete(slices.Clone(lines), i, i+1); cgen.IsStatement(line) && wanted(strings.Join(without, "\n")) {
			lines = without
		}
	}
	return strings.Join(lines, "\n")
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

func TestSapaAgreesWithAllSchedulesOfGCCsBuild(t *testing.T) {
	bboom, dir := testenv.Bboom(t), t.TempDir()
	explorer, err := interleave.New(t.Context(), testenv.GCC(t, "-m64"), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	tally, shrunk := map[string]int{}, map[fault]bool{}
	for _, seed := range seeds(16) {
		source := cgen.Idiomatic(seed)
		known, err := explore(t, explorer, dir, source)
		q := questionFor(seed, known)
		if err != nil || *failing && q.fewest(known) == 0 { // a mutation may upset gcc
			tally["not asked"]++
			continue
		}
		result, err := q.ask(t.Context(), bboom, source)
		found := q.judge(known, result, err)
		why := fmt.Sprintf("%v gives %s; the schedules show %v", q, outcome(result, err), known[1:])
		switch {
		case found != "":
			if !shrunk[found] { // the first of each kind, since it takes long
				shrunk[found], source = true, shrink(source, func(smaller string) bool {
					known, err := explore(t, explorer, dir, smaller)
					if err != nil || found == wrongSafe && q.fewest(known) == 0 {
						return false
					}
					result, err := q.ask(t.Context(), bboom, smaller)
					return q.judge(known, result, err) == found
				})
			}
			t.Errorf("seed %d, %s: %s: %s", seed, strings.Fields(source)[1], found, why)
			save(t, seed, why, source)
		case err != nil || result.Verdict == cabs.Unknown:
			t.Logf("seed %d, %s, is undecided: %s", seed, strings.Fields(source)[1], why)
			tally["undecided"]++
			save(t, seed, why, source)
		case result.Verdict == cabs.Safe:
			tally["safe by "+result.Method]++
		default:
			tally[result.Violation]++
			tally["unsafe"]++
		}
	}
	t.Log(tally)
	if tally["unsafe"] == 0 {
		t.Error("no failure was found, which means nothing")
	}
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
