package exhaust

import (
	"bytes"

	"bboom/cabs/internal/program/flow"
)

// maxMoves keeps the confirmation of a failure to about a gigabyte.
const maxMoves = 1 << 21

// path finds the moves to the failure again, by expanding each state on the way to it as it was the first time.
// It returns nil if they are too many.
func (s *Search) path() (path flow.Path) {
	names := make([]int, s.limits.Threads) // the threads' numbers in order of creation, by their order in a state
	for t := range names {
		names[t] = t
	}
	rename := func(moves []flow.Move) {
		for _, m := range moves {
			path = append(path, flow.Move{Thread: names[m.Thread], Edge: m.Edge})
		}
	}
	last, states := s.failure, s.store.ancestry(s.expanding)
	s.tracing, s.stopped = true, func() bool { return false }
	for i, state := range states[1:] {
		if len(path) > maxMoves {
			return nil
		}
		s.expand(states[i])
		for _, next := range s.successors {
			if bytes.Equal(s.codes[next.from:next.to], s.store.code(state)) {
				rename(next.moves)
				before := append([]int(nil), names...)
				for place, t := range next.order {
					names[place] = before[t]
				}
				break
			}
		}
	}
	rename(last)
	return s.machine.Graph.Trim(path)
}
