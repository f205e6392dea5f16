package netoracle

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// atLeast is x >= k.
type atLeast struct{ counter, k int }

// update is counter' = the sum of sources + k.
type update struct {
	counter int
	sources []int
	k       int
}

type rule struct {
	guards  []atLeast
	updates []update
}

type counterSystem struct {
	rules   []rule // rule i is on line i+3
	start   []origin
	targets [][]atLeast
}

func randomCounterSystem(r *rand.Rand) system {
	s, counters, mayTransfer := &counterSystem{}, 2+r.IntN(3), r.IntN(3) > 0
	bounds := func(least, most int) (list []atLeast) {
		for range least + r.IntN(most-least+1) {
			list = append(list, atLeast{r.IntN(counters), []int{0, 1, 1, 1, 2, 2, 3}[r.IntN(7)]})
		}
		return list
	}
	for range r.IntN(5) {
		next := rule{guards: bounds(0, 2)}
		for _, counter := range r.Perm(counters)[:r.IntN(counters+1)] {
			next.updates = append(next.updates, update{counter: counter, k: []int{-2, -1, -1, -1, 0, 1, 1, 2}[r.IntN(8)]})
		}
		// Each counter that is assigned stands on at most one right side.
		for i, u := range next.updates {
			if mayTransfer && r.IntN(2) == 0 {
				i = r.IntN(len(next.updates) + 1)
			}
			if i < len(next.updates) {
				next.updates[i].sources = append(next.updates[i].sources, u.counter)
			}
		}
		s.rules = append(s.rules, next)
	}
	for range counters {
		s.start = append(s.start, origin{[]int{0, 0, 1, 2}[r.IntN(4)], r.IntN(5) == 0})
	}
	for range 1 + r.IntN(2) {
		s.targets = append(s.targets, bounds(2, 3))
	}
	return s
}

func conjunction(bounds []atLeast) string {
	parts := []string{"true"}
	for i, bound := range bounds {
		parts = append(parts[:i], fmt.Sprintf("x%d >= %d", bound.counter, bound.k))
	}
	return strings.Join(parts, ", ")
}

func (s *counterSystem) file() file {
	var names, rules, start, targets []string
	for counter, o := range s.start {
		names = append(names, fmt.Sprintf("x%d", counter))
		start = append(start, fmt.Sprintf("x%d %s %d", counter, map[bool]string{false: "=", true: ">="}[o.open], o.least))
	}
	for _, r := range s.rules {
		var updates []string
		for _, u := range r.updates {
			sum := ""
			for _, source := range u.sources {
				sum += "+" + names[source]
			}
			updates = append(updates, names[u.counter]+"' = "+strings.TrimPrefix(fmt.Sprintf("%s%+d", sum, u.k), "+"))
		}
		rules = append(rules, conjunction(r.guards)+" -> "+strings.Join(updates, ", ")+";\n")
	}
	for _, target := range s.targets {
		targets = append(targets, conjunction(target))
	}
	return file{name: "random.spec", text: fmt.Sprintf("vars %s\nrules\n%sinit %s\ntarget\n%s\n",
		strings.Join(names, " "), strings.Join(rules, ""), strings.Join(start, ", "), strings.Join(targets, "\n"))}
}

func (s *counterSystem) origins() []origin            { return s.start }
func (s *counterSystem) stateWith(counts []int) []int { return slices.Clone(counts) }

func (s *counterSystem) size(state []int) (sum int) {
	for _, count := range state {
		sum += count
	}
	return sum
}

func holds(bounds []atLeast, state []int) bool {
	return !slices.ContainsFunc(bounds, func(b atLeast) bool { return state[b.counter] < b.k })
}

func (s *counterSystem) fails(state []int) bool {
	return slices.ContainsFunc(s.targets, func(target []atLeast) bool { return holds(target, state) })
}

// fire returns nil if the rule cannot.
func (r rule) fire(state []int) []int {
	next := slices.Clone(state)
	for _, u := range r.updates {
		next[u.counter] = u.k
		for _, source := range u.sources {
			next[u.counter] += state[source]
		}
	}
	if !holds(r.guards, state) || slices.Min(next) < 0 {
		return nil
	}
	return next
}

func (s *counterSystem) successors(state []int) (all [][]int) {
	for _, r := range s.rules {
		if next := r.fire(state); next != nil {
			all = append(all, next)
		}
	}
	return all
}

func (s *counterSystem) first(trace *trace) (state, counts []int) {
	for counter := range s.start {
		state = append(state, trace.Initial.Shared[fmt.Sprintf("x%d", counter)])
	}
	return state, state
}

func (s *counterSystem) follow(state []int, step step) []int {
	next := slices.Clone(state)
	for _, change := range step.Changes {
		counter := int(change.Name[1] - '0')
		if next[counter] == change.Value {
			return nil
		}
		next[counter] = change.Value
	}
	if step.Thread != -1 || !slices.Equal(next, s.rules[step.Line-3].fire(state)) {
		return nil
	}
	return next
}
