package exact

import (
	"slices"

	"bboom/counter/internal/counts"
	"bboom/counter/internal/witness"
	"bboom/internal/base/report"
)

// Outcome is what a search has found.
type Outcome struct {
	// Run is nil if none fails.
	Run    *witness.Run
	States int
	// BoundUnmet is whether the program is safe and starts its own threads, and the bound never kept one from starting.
	BoundUnmet bool
}

// Explore is [Search], which also looks at the bound.
func Explore(t *counts.Tables, n report.Threads, progress func(states int)) Outcome {
	s := newSearch(t, n)
	if failure, failed := s.explore(progress); failed {
		return Outcome{Run: t.Witness(s.pathTo(failure), s.bound), States: s.seen.size()}
	}
	return Outcome{States: s.seen.size(), BoundUnmet: t.Model.OneStarts && !s.metBound()}
}

// metBound reports whether the bound may have kept a thread from starting. If not, the search of any higher bound is the same.
func (s *search) metBound() bool {
	spawns := func(o counts.Outcome) bool { return o.Child != counts.None }
	for i := range s.seen {
		for index := range s.seen[i].size {
			state := s.seen[i].state(index)
			if state.Started < s.bound {
				continue
			}
			for _, g := range s.Runnable(state) {
				if found := s.MovesOf(state.Shared, g.Set, counts.ReadOnly); found != nil && slices.ContainsFunc(found.Outcomes, spawns) {
					return true
				}
			}
		}
	}
	return false
}
