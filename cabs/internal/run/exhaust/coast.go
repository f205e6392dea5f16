package exhaust

import "bboom/cabs/internal/logic/facts"

// maxCoast is the number of steps after which a loop is taken to have no end, and is not coasted through again.
const maxCoast = 1 << 18

// coast lets a thread go on after its stride for as long as it has no choice, and no other thread could ever tell.
// The threads that it starts do the same. Their work is then done once, and not again in each state that they wait in.
func (s *Search) coast(thread int, known *facts.Set) *facts.Set {
	m, watching := s.machine, s.machine.Watching
	m.Watching = false
	known = s.coastAlone(thread, known)
	for child := s.threads; child < m.Threads(); child++ {
		known = s.coastAlone(child, known)
	}
	m.Watching = watching
	return known
}

func (s *Search) coastAlone(thread int, known *facts.Set) *facts.Set {
	m, b := s.machine, branch{known: known}
	others, first, effects := s.futures.ofOthers(m, thread), len(s.outcomes), len(s.effects)
	patience := s.world.asked + maxQuestions
	for steps := 0; s.world.asked < patience && !s.over(); steps++ {
		at := m.At(thread)
		since, endless := s.endless[at]
		if steps == maxCoast && !endless {
			s.endless[at] = s.state
		}
		if steps == maxCoast || endless && since < s.state {
			break
		}
		if s.noticeable(thread, &others) || b.spins(m, thread, steps) {
			break
		}
		s.outcomes, s.effects = s.outcomes[:first], s.effects[:effects]
		s.offer(thread, at.Steps, &b)
		if len(s.outcomes) != first+1 || s.over() {
			break
		}
		o := s.outcomes[first]
		if o.known != b.known || s.overdue(thread, o) { // the thread may be unable to go on
			break
		}
		b.known = s.take(thread, o)
		if o.step.Starts != nil {
			others = s.futures.ofOthers(m, thread)
		}
	}
	s.outcomes, s.effects = s.outcomes[:first], s.effects[:effects]
	return b.known
}

// noticeable reports whether a step that a thread may take next has anything to do with what the others may ever do.
func (s *Search) noticeable(thread int, others *footprint) bool {
	for _, step := range s.machine.At(thread).Steps {
		if (s.futures.next[step.ID].conflicts(others) || !step.Fails() && step.Next.Atomic) && !s.machine.RuledOut(thread, step) {
			return true
		}
	}
	return false
}
