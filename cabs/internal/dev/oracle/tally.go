package oracle

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// A tally sums up a run. Several goroutines may add to it.
type tally struct {
	mutex  sync.Mutex
	grades map[grade]int
	// reasons has the files that are undecided for each reason.
	reasons map[string][]string
	answers []answer
}

func newTally() *tally { return &tally{grades: map[grade]int{}, reasons: map[string][]string{}} }

// particulars are the numbers, and names with numbers, by which reasons of one kind differ.
var particulars = regexp.MustCompile(`\w*\d\w*`)

// add counts a program by the worst of its answers, and returns that one.
func (t *tally) add(answers ...answer) answer {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	worst := slices.MaxFunc(answers, func(a, b answer) int { return cmp.Compare(a.grade, b.grade) })
	t.grades[worst.grade]++
	if worst.grade == undecided {
		reason := particulars.ReplaceAllString(worst.why, "_")
		t.reasons[reason] = append(t.reasons[reason], worst.name)
	}
	t.answers = append(t.answers, answers...)
	return worst
}

func (t *tally) programs() int {
	return t.grades[right] + t.grades[undecided] + t.grades[broken] + t.grades[wrong]
}

// share is the part of the programs for which both answers were right.
func (t *tally) share() float64 { return float64(t.grades[right]) / float64(max(1, t.programs())) }

func (t *tally) String() string {
	lines := []string{fmt.Sprintf("%d programs: %d decided rightly (%.1f%%), %d wrong, %d internal errors, %d undecided",
		t.programs(), t.grades[right], 100*t.share(), t.grades[wrong], t.grades[broken], t.grades[undecided])}
	if len(t.answers) > 0 {
		byTime := slices.SortedFunc(slices.Values(t.answers), func(a, b answer) int { return cmp.Compare(a.took, b.took) })
		median, slowest := byTime[len(byTime)/2], byTime[len(byTime)-1]
		lines = append(lines, fmt.Sprintf("time for a check: median %v, slowest %v (%s)",
			median.took.Round(time.Millisecond), slowest.took.Round(time.Millisecond), slowest.name))
	}
	commonFirst := func(a, b string) int {
		return cmp.Or(cmp.Compare(len(t.reasons[b]), len(t.reasons[a])), cmp.Compare(a, b))
	}
	for _, reason := range slices.SortedFunc(maps.Keys(t.reasons), commonFirst) {
		lines = append(lines, fmt.Sprintf("%5d %s (such as %s)", len(t.reasons[reason]), reason, slices.Min(t.reasons[reason])))
	}
	return strings.Join(lines, "\n")
}
