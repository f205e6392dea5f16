package vm

import (
	"slices"

	"bboom/cabs/internal/program/flow"
)

// idle reports whether a step changes nothing, and leads to where its thread can do nothing that it could not do before.
// Falling asleep on a condition variable is such a step. Leaving it out halves the states for each thread that could.
func idle(e *flow.Edge) bool {
	if e.Fails() || e.Child != nil || len(e.Assigns) > 0 || e.From.Atomic || e.To.Atomic {
		return false
	}
	for _, later := range e.To.Out {
		alike := func(now *flow.Edge) bool {
			return now != e && now.To == later.To && now.Child == later.Child &&
				slices.Equal(now.Guard, later.Guard) && slices.Equal(now.Assigns, later.Assigns)
		}
		if !slices.ContainsFunc(e.From.Out, alike) {
			return false
		}
	}
	return len(e.To.Out) > 0
}
