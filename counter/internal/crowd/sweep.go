package crowd

import (
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Sweep explores the states of all numbers of threads at once, in order of the threads that it takes to reach them.
// It calls cleared as each number is found safe, and returns a number below which all are, or report.Any if every one is.
//
// Each [any] process starts as a crowd and nothing is widened, so a state is met once rather than once for each number.
// A state takes at least the threads that it is sure to have and those that have ended, which no move makes fewer.
func Sweep(s *Space, cleared func(report.Threads)) report.Threads {
	s.limit = Count(template.MaxThreads) + 1
	w := &sweep{Space: s, needs: map[string]report.Threads{}}
	division := s.openDivision()
	for state := range s.initial(division, unbounded) {
		w.add(state, s.Model.LeastThreads())
	}
	for threads := report.Threads(0); int(threads) < len(w.pending); threads++ {
		if threads > template.MaxThreads || !w.explore(threads) {
			return threads
		}
		cleared(threads)
	}
	return report.Any
}

type sweep struct {
	*Space
	// needs has the fewest threads with which each state was reached, and pending is indexed by that number.
	needs   map[string]report.Threads
	pending [][]string
	buffer  []byte
}

func (w *sweep) add(state State, threads report.Threads) {
	w.buffer = state.appendKey(w.buffer[:0])
	if known, seen := w.needs[string(w.buffer)]; seen && known <= threads {
		return
	}
	key := string(w.buffer)
	w.pending = append(w.pending, make([][]string, max(int(threads)+1-len(w.pending), 0))...)
	w.needs[key], w.pending[threads] = threads, append(w.pending[threads], key)
	w.meter(1)
}

// explore reports whether the states that take so many threads have no violation.
func (w *sweep) explore(threads report.Threads) bool {
	for ; len(w.pending[threads]) > 0; w.pending[threads] = w.pending[threads][1:] {
		key := w.pending[threads][0]
		if w.needs[key] < threads {
			continue
		}
		from := stateOf(key)
		wrong := w.advance(from, func(next State, e exit) {
			joined := next.Groups.least() - from.Groups.least()
			if e.mover == noKind {
				joined++
			}
			w.add(next, threads+report.Threads(joined))
		})
		if wrong.kind != machine.Nothing {
			return false
		}
	}
	w.pending[threads] = nil
	return true
}
