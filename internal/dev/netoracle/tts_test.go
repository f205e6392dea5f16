package netoracle

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

type edge struct {
	s, l, t, m int
	arrow      string
	pairs      [][2]int
}

type threadSystem struct {
	shared, local int
	edges         []edge // edge i is on line i+2
	start         int
	fixed, open   []int
	goal          int
	failing       []int
}

// threadState is the shared state, and then each thread's local state.
type threadState = []int

func randomThreadSystem(r *rand.Rand) system {
	s := &threadSystem{shared: 1 + r.IntN(3), local: 2 + r.IntN(4)}
	// Leaving gaps makes the file's numbers differ from the template's.
	stride := 1 + 2*r.IntN(2)
	shared := func() int { return stride * r.IntN(s.shared) }
	local := func() int { return stride * r.IntN(s.local) }
	locals := func(most int) (list []int) {
		for range r.IntN(most + 1) {
			list = append(list, local())
		}
		return list
	}
	arrows := [][]string{{"->"}, {"->", "->", "+>"}, {"->", "pairs", "~>"}, {"->", "+>", "pairs", "~>"}}[r.IntN(4)]
	for range r.IntN(9) {
		e := edge{s: shared(), l: local(), t: shared(), m: local(), arrow: arrows[r.IntN(len(arrows))]}
		if e.arrow == "pairs" {
			e.arrow = "->"
			for range 1 + r.IntN(4) {
				e.pairs = append(e.pairs, [2]int{local(), local()})
			}
		}
		s.edges = append(s.edges, e)
	}
	s.start, s.fixed, s.open, s.goal, s.failing = shared(), locals(2), locals(2), shared(), locals(3)
	s.shared, s.local = stride*s.shared, stride*s.local
	return s
}

func commas(list []int) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(list), "[]"), " ", ",")
}

func (s *threadSystem) file() file {
	text := fmt.Sprintf("%d %d\n", s.shared, s.local)
	for _, e := range s.edges {
		text += fmt.Sprintf("%d %d %s %d %d", e.s, e.l, e.arrow, e.t, e.m)
		for _, pair := range e.pairs {
			text += fmt.Sprintf(" %d ~> %d", pair[0], pair[1])
		}
		text += "\n"
	}
	f := file{name: "random.tts", text: text, target: fmt.Sprintf("%d|%s", s.goal, commas(s.failing)), initial: fmt.Sprint(s.start)}
	if s.fixed != nil {
		f.initial += "|" + commas(s.fixed)
	}
	if s.open != nil {
		f.initial += "/" + commas(s.open)
	}
	return f
}

func occurrences(list []int, value int) int {
	return len(slices.DeleteFunc(slices.Clone(list), func(v int) bool { return v != value }))
}

func (s *threadSystem) origins() (origins []origin) {
	for local := range s.local {
		origins = append(origins, origin{occurrences(s.fixed, local), slices.Contains(s.open, local)})
	}
	return origins
}

func (s *threadSystem) stateWith(counts []int) []int {
	state := threadState{s.start}
	for local, count := range counts {
		state = append(state, slices.Repeat([]int{local}, count)...)
	}
	return state
}

func (s *threadSystem) size(state threadState) int { return len(state) - 1 }

func (s *threadSystem) fails(state threadState) bool {
	return state[0] == s.goal && !slices.ContainsFunc(s.failing, func(l int) bool { return occurrences(state[1:], l) < occurrences(s.failing, l) })
}

// take returns the states after a thread, or -1 for none, takes an edge.
func (e edge) take(state threadState, thread int) []threadState {
	if state[0] != e.s || (thread == -1) != (e.arrow == "~>") || thread >= len(state)-1 || thread >= 0 && state[1+thread] != e.l {
		return nil
	}
	results := []threadState{{e.t}}
	for i, local := range state[1:] {
		var goals []int
		for _, pair := range e.pairs {
			if pair[0] == local {
				goals = append(goals, pair[1])
			}
		}
		switch {
		case e.arrow == "->" && i == thread, e.arrow == "~>" && local == e.l:
			goals = []int{e.m}
		case goals == nil:
			goals = []int{local}
		}
		var longer []threadState
		for _, result := range results {
			for _, goal := range slices.Compact(slices.Sorted(slices.Values(goals))) {
				longer = append(longer, append(slices.Clone(result), goal))
			}
		}
		results = longer
	}
	if e.arrow == "+>" {
		results[0] = append(results[0], e.m)
	}
	return results
}

func (s *threadSystem) successors(state threadState) (all [][]int) {
	for _, e := range s.edges {
		for thread := -1; thread < len(state)-1; thread++ {
			for _, next := range e.take(state, thread) {
				slices.Sort(next[1:])
				all = append(all, next)
			}
		}
	}
	return all
}

func (s *threadSystem) first(trace *trace) (state, counts []int) {
	state, counts = threadState{trace.Initial.Shared["state"]}, make([]int, s.local)
	for _, thread := range trace.Initial.Threads {
		state = append(state, thread["local"])
		counts[thread["local"]]++
	}
	if state[0] != s.start {
		return nil, nil
	}
	return state, counts
}

func (s *threadSystem) follow(state threadState, step step) []int {
	next := slices.Clone(state)
	if step.Started != nil && *step.Started == len(state)-1 {
		next = append(next, -1)
	}
	for _, change := range step.Changes {
		cell := 0
		if change.Name == "local" {
			cell = 1 + *change.Thread
		}
		if next[cell] == change.Value {
			return nil
		}
		next[cell] = change.Value
	}
	if !slices.ContainsFunc(s.edges[step.Line-2].take(state, step.Thread), func(other threadState) bool { return slices.Equal(next, other) }) {
		return nil
	}
	return next
}
