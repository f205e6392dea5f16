package oracle

import (
	"fmt"
	"testing"

	"bboom/internal/base/report"
)

// firstViolations returns what is reported for the fewest threads, up to four, that have any.
func firstViolations(p *Program) (Violations, report.Threads, error) {
	for n := p.LeastThreads(); ; n++ {
		answer, err := p.Check(n)
		if found := answer.Reportable(0); err != nil || len(found) > 0 || n == 4 || p.Fixed() {
			return found, n, err
		}
	}
}

func TestVerdictsAreSpread(t *testing.T) {
	const programs = 400
	tally := map[string]int{}
	for seed := range Seed(programs) {
		found, n, err := firstViolations(Generate(seed))
		switch {
		case err != nil && n <= 2:
			tally["too large"]++
		case len(found) == 0:
			tally["safe"]++
		default:
			tally[fmt.Sprint("first with ", n)]++
		}
		for _, violation := range found {
			tally[string(violation)]++
		}
	}
	t.Log(tally)
	for outcome, percent := range map[string]int{
		"safe": 20, "assertion": 4, "range": 4, "invariant": 4, "deadlock": 4, "starvation": 4,
		"first with 2": 5, "first with 3": 2, "first with 4": 1,
	} {
		if tally[outcome]*100 < percent*programs {
			t.Errorf("%s: %d of %d programs, want at least %d%%", outcome, tally[outcome], programs, percent)
		}
	}
	if tally["too large"]*10 > programs {
		t.Errorf("%d of %d programs are too large for two threads", tally["too large"], programs)
	}
}
