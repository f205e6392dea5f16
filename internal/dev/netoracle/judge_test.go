package netoracle

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// file is a system as a user gives it.
type file struct{ name, text, target, initial string }

// origin is how many tokens a place starts with.
type origin struct {
	least int
	open  bool
}

// fixed counts those that -n does not.
func (o origin) fixed() int {
	if o.open {
		return max(o.least-1, 0)
	}
	return o.least
}

type system interface {
	file() file
	origins() []origin
	stateWith(counts []int) []int
	size(state []int) int
	fails(state []int) bool
	successors(state []int) [][]int
	// first and follow return nil for what does not fit.
	first(trace *trace) (state, counts []int)
	follow(state []int, step step) []int
}

// trace is the JSON form, as docs/json.md describes it.
type trace struct {
	Threads int
	Initial struct {
		Shared  map[string]int
		Threads []map[string]int
	}
	Trace []step
}

type step struct {
	Thread, Line int
	Statement    string
	Started      *int
	Changes      []struct {
		Name   string
		Thread *int
		Value  int
	}
}

func fixedTokens(s system) (count int) {
	for _, o := range s.origins() {
		count += o.fixed()
	}
	return count
}

// canFail searches the runs that -n must cover: they start with at least one of n in each open place,
// leave at least one for the reserve, and never have more than n tokens besides the fixed ones.
func canFail(s system, n int) bool {
	starts := [][]int{nil}
	for _, o := range s.origins() {
		var longer [][]int
		for _, counts := range starts {
			if !o.open {
				longer = append(longer, append(slices.Clone(counts), o.least))
			}
			for extra := 1; o.open && extra < n; extra++ {
				longer = append(longer, append(slices.Clone(counts), o.fixed()+extra))
			}
		}
		starts = longer
	}
	most, seen := fixedTokens(s)+n, map[string]bool{}
	var queue [][]int
	for _, counts := range starts {
		if state := s.stateWith(counts); s.size(state) < most {
			queue = append(queue, state)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if state, key := queue[0], fmt.Sprint(queue[0]); !seen[key] && s.size(state) <= most {
			if s.fails(state) {
				return true
			}
			seen[key], queue = true, append(queue, s.successors(state)...)
		}
	}
	return false
}

// judge checks that a trace is a failing run, and says all that happens in it.
func judge(s system, t *trace) error {
	state, counts := s.first(t)
	if state == nil {
		return errors.New("it starts in the wrong shared state")
	}
	for place, o := range s.origins() {
		if counts[place] < o.least || counts[place] > o.least && !o.open {
			return fmt.Errorf("place %d cannot start with %d", place, counts[place])
		}
	}
	most, lines := s.size(state), strings.Split(s.file().text, "\n")
	for i, step := range t.Trace[:len(t.Trace)-1] {
		state = s.follow(state, step)
		if state == nil || step.Statement != strings.TrimRight(lines[step.Line-1], "; ") {
			return fmt.Errorf("step %d does not fit", i+1)
		}
		most = max(most, s.size(state))
	}
	switch {
	case !s.fails(state):
		return errors.New("it ends in no failure")
	case t.Threads != most:
		return fmt.Errorf("it has %d threads, not %d", most, t.Threads)
	}
	return nil
}
