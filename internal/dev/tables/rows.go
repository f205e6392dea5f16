package main

import (
	"fmt"

	"bboom/cabs"
)

const effortColumns = `| Benchmark | n | Predicates | Abstract (s) | Check (s) | Paper: n | Predicates | Abstract (s) | Check (s) |
|---|--:|--:|--:|--:|--:|--:|--:|--:|
`

const obliviousHead = `## Table 1: symmetry-oblivious and symmetry-aware

n is the most threads verified, and the other columns are for that n. The last four are the paper's. Our time to abstract includes refinement.

### Oblivious

` + effortColumns

const awareHead = `
### Aware

` + effortColumns

// ladder has the numbers of threads that the oblivious mode is tried with.
var ladder = []cabs.Threads{1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 24, 32}

func obliviousRow(b benchmark, check checkFunc) (string, error) {
	oblivious := "none" + noEffort
	for i, n := range ladder {
		result, err := check(b.name, cabs.Oblivious, n)
		if err != nil {
			return "", err
		}
		if result.Verdict != cabs.Safe {
			break
		}
		oblivious = effort(result)
		if i == len(ladder)-1 {
			oblivious = "≥" + oblivious
		}
	}
	return oblivious + " | " + b.oblivious.cells(), nil
}

func awareRow(b benchmark, check checkFunc) (string, error) {
	aware, err := check(b.name, cabs.Aware, cabs.Any)
	if err != nil {
		return "", err
	}
	return effort(aware) + " | " + b.aware.cells(), nil
}

// noEffort fills the cells after n when nothing was verified.
const noEffort = " | – | – | –"

func effort(r *cabs.Result) string {
	if r.Verdict != cabs.Safe {
		return string(r.Verdict) + noEffort
	}
	s := r.Statistics
	return fmt.Sprintf("%v | %d | %.2f | %.2f", r.Threads, len(r.Predicates), s.AbstractionSeconds+s.RefinementSeconds, s.CheckingSeconds)
}

const soundnessHead = `
## Table 2: sound and unsound

The aware columns have the fewest threads with which the buggy program fails. "Stuck" is an unknown verdict.

| Benchmark | Aware | In the paper | Mixed as local | In the paper | Mixed as shared | In the paper |
|---|---|---|---|---|---|---|
`

func soundnessRow(b benchmark, check checkFunc) (string, error) {
	buggy, err := check(b.name+"-buggy", cabs.Aware, cabs.Any)
	if err != nil {
		return "", err
	}
	failsFrom := string(buggy.Verdict)
	if buggy.Verdict == cabs.Unsafe {
		failsFrom = buggy.Threads.String()
	}
	asLocal, err := faultOf(b, cabs.MixedAsLocal, check)
	if err != nil {
		return "", err
	}
	asShared, err := faultOf(b, cabs.MixedAsShared, check)
	return fmt.Sprintf("%s | %d | %s | %s | %s | %s", failsFrom, b.failsFrom, asLocal, b.asLocal, asShared, b.asShared), err
}

func faultOf(b benchmark, mode cabs.Mode, check checkFunc) (fault, error) {
	safe, err := check(b.name, mode, cabs.Any)
	if err != nil {
		return "", err
	}
	buggy, err := check(b.name+"-buggy", mode, cabs.Any)
	switch {
	case err != nil:
		return "", err
	case safe.Verdict == cabs.Unsafe:
		return "", fmt.Errorf("the safe program fails: %s", safe.Summary())
	case buggy.Verdict == cabs.Safe:
		return misses, nil
	case safe.Verdict == cabs.Unknown && buggy.Verdict == cabs.Unknown:
		return stuckOnBoth, nil
	case safe.Verdict == cabs.Unknown:
		return stuckOnSafe, nil
	case buggy.Verdict == cabs.Unknown:
		return stuckOnBuggy, nil
	}
	return none, nil
}
