package agreement

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bboom/cabs"
	"bboom/cabs/internal/dev/cgen"
	"bboom/cabs/internal/dev/interleave"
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
	if *programs == 0 { // a short run does not wait for proofs that may never come
		q.threads = 2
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

func TestSapaAgreesWithAllSchedulesOfGCCsBuild(t *testing.T) {
	bboom, dir := testenv.Bboom(t), t.TempDir()
	explorer, err := interleave.New(t.Context(), testenv.GCC(t, "-m64"), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	tally, shrunk := map[string]int{}, map[fault]bool{}
	for _, seed := range seeds(10) {
		source := cgen.Idiomatic(seed)
		if seed%3 == 0 {
			source = cgen.Unjoined(seed)
		}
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
