package probe

import (
	"context"
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/internal/base/report"
)

// Domains returns the values that short runs give to the variables that take few. They are a guess, not a bound.
func (w *Walker) Domains(ctx context.Context, bound report.Threads) map[*term.Term][]uint64 {
	const runs, threads, steps, maxValues = 9, 10, 600, 72
	seen := map[*term.Term]map[uint64]bool{}
	w.observe = func(v *term.Term, value uint64) {
		if seen[v] == nil {
			seen[v] = map[uint64]bool{}
		}
		if len(seen[v]) <= maxValues {
			seen[v][value] = true
		}
	}
	g := w.machine.Graph
	for _, v := range g.Vars {
		if v.Init.IsConst() && g.Entry.Live(v) {
			w.observe(v.Term, v.Init.Uint())
		}
	}
	for i := 0; i < runs && ctx.Err() == nil; i++ {
		w.run(ctx, atMost(bound, threads), steps)
	}
	// A counter with a far bound, or none, goes on growing in longer runs with more threads.
	sizes := map[*term.Term]int{}
	for v, values := range seen {
		sizes[v] = len(values)
	}
	for range schedules {
		w.run(ctx, atMost(bound, 3*threads), 3*steps)
	}
	w.observe = nil
	domains := map[*term.Term][]uint64{}
	for v, values := range seen {
		if len(values) <= min(maxValues, sizes[v]+sizes[v]/2) && !v.Sort().Array && !w.takesInput(v) {
			domains[v] = slices.Sorted(maps.Keys(values))
		}
	}
	return domains
}

func atMost(bound report.Threads, threads int) int {
	if bound == report.Any {
		return threads
	}
	return min(int(bound), threads)
}

// takesInput is for a variable that the runs gave few values only because they guess few.
func (w *Walker) takesInput(v *term.Term) bool {
	for _, step := range w.machine.Steps {
		for _, a := range step.Assigns {
			input := a.Value.Op() == term.OpVar && w.machine.Graph.Var(a.Value) == nil
			if a.Var == v && input && !slices.Contains(term.Vars(step.Guard...), a.Value) {
				return true
			}
		}
	}
	return false
}
