package exhaust

// To check for races, a thread may pause for good before an access, and a rival access then fails. Each pause
// would be a new world, with all the states of the other threads. But a race is two accesses that are both next,
// so the pause can be the last thing before the rival's step. In a stored state, both threads then are within
// their strides. So it is enough to run the other strides once more after the pause, and store nothing.
// That takes the same strides as before it, so the pausing thread must have assumed nothing new.

import (
	"slices"

	"bboom/cabs/internal/logic/facts"
	"bboom/cabs/internal/run/vm"
)

// meetRivals looks for a failure after a thread has paused. It reports false if a limit has cut that short.
func (s *Search) meetRivals(paused int, pause *vm.Step, known *facts.Set) bool {
	m, stride, moves, touches := s.machine, s.tree, s.moves, len(s.touches)
	asked := s.world.asked
	s.rivals = rivals{meeting: true}
	for t := 0; t < m.Threads() && !s.over(); t++ {
		if t != paused && s.futures.ever[m.At(t).ID].reads.meets(&s.futures.ever[pause.Source.ID].writes) {
			s.tree, s.moves = tree{asked: s.world.asked, ends: len(s.successors)}, nil
			s.stride(t, branch{known: known, ending: s.singly})
		}
	}
	if s.failed {
		s.failure = slices.Concat(moves, s.failure)
	}
	s.world.asked = asked // or the pauses would cut their own stride short
	s.tree, s.moves, s.touches, s.meeting = stride, moves, s.touches[:touches], false
	return !s.cutShort
}

type rivals struct{ meeting, cutShort bool }
