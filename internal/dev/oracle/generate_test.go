package oracle

import (
	"fmt"
	"testing"

	"bboom/internal/base/report"
	"bboom/lang"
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

func TestProgramsAreValid(t *testing.T) {
	t.Parallel()
	for seed := range seeds(t, 5) {
		source := Generate(seed).String()
		if _, err := lang.Parse("random.bp", []byte(source)); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		if again := Generate(seed).String(); again != source {
			t.Fatalf("seed %d gives both\n%s\nand\n%s", seed, source, again)
		}
	}
}

func TestVerdictsAreSpread(t *testing.T) {
	t.Parallel()
	const programs = 300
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
