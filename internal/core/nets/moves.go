package nets

import (
	"iter"
	"maps"
	"slices"
)

// Choosers lists the threads, other than the active one, to which an edge gives several ways.
func (state *State) Choosers(edge *Rule, active ThreadID) (threads []ThreadID) {
	for thread, place := range state.Threads {
		if ThreadID(thread) != active && len(edge.Ways(place)) > 1 {
			threads = append(threads, ThreadID(thread))
		}
	}
	return threads
}

// FirstMove returns the move of the first thread that can take an edge, with no choice made.
func (state *State) FirstMove(r *Rule) Move {
	move := Move{Rule: r, Thread: Nobody, Choices: map[ThreadID]Place{}}
	if len(r.Takes) > 0 {
		move.Thread = ThreadID(slices.Index(state.Threads, r.Takes[0].Place))
	}
	return move
}

// Moves yields the moves of a rule that may fire, up to the order of threads that are in the same local state.
func (state *State) Moves(r *Rule) iter.Seq[Move] {
	return func(yield func(Move) bool) {
		move := state.FirstMove(r)
		// The threads of one place take its ways in ascending order.
		taken := map[Place]int{}
		var choose func([]ThreadID) bool
		choose = func(open []ThreadID) bool {
			if len(open) == 0 {
				return yield(Move{r, move.Thread, maps.Clone(move.Choices)})
			}
			place := state.Threads[open[0]]
			ways, first := r.Ways(place), taken[place]
			for way := first; way < len(ways); way++ {
				taken[place], move.Choices[open[0]] = way, ways[way].To
				if !choose(open[1:]) {
					return false
				}
			}
			taken[place] = first
			return true
		}
		if state.MayFire(r) {
			choose(state.Choosers(r, move.Thread))
		}
	}
}
