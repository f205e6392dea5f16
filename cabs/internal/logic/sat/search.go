package sat

const (
	// restartUnit is the number of conflicts that the Luby sequence is multiplied by.
	restartUnit = 100
	// longestRun bounds the conflicts between two looks at the context.
	longestRun = 1600
)

// luby returns element i, from 0, of the sequence 1 1 2 1 1 2 4 ...
func luby(i int) int {
	size := 1
	for size < i+1 {
		size = 2*size + 1
	}
	for size-1 != i {
		size /= 2
		i %= size
	}
	return (size + 1) / 2
}

func (s *Solver) level() int { return len(s.levelStart) }

func (s *Solver) assign(l Lit, reason clauseRef) {
	s.values[l], s.values[l.Not()] = yes, no
	state := &s.vars[l.variable()]
	state.reason, state.level = reason, int32(s.level())
	s.trail = append(s.trail, l)
}

func (s *Solver) backtrack(level int) {
	if s.level() <= level {
		return
	}
	start := s.levelStart[level]
	for _, l := range s.trail[start:] {
		s.values[l], s.values[l.Not()] = unset, unset
		s.vars[l.variable()].lastValue = !l.Negated()
		s.order.release(l.variable())
	}
	s.trail, s.levelStart, s.propagated = s.trail[:start], s.levelStart[:level], start
}

// search runs until it has an answer or has met budget conflicts.
func (s *Solver) search(budget int) truth {
	if s.level() == 0 && len(s.learnts) > s.maxLearnts+firstReduction {
		s.reduce()
	}
	for {
		if conflict := s.propagate(); conflict != noClause {
			if s.level() == 0 {
				s.inconsistent = true
				return no
			}
			s.learn(conflict)
			budget--
			continue
		}
		if budget <= 0 {
			return unset
		}
		if answer := s.decide(); answer != unset {
			return answer
		}
	}
}

// decide opens a level for the next assumption, or else for the first free variable.
func (s *Solver) decide() truth {
	for s.level() < len(s.assumed) {
		l := s.assumed[s.level()]
		if s.values[l] == no {
			s.blame(l)
			return no
		}
		s.levelStart = append(s.levelStart, len(s.trail))
		if s.values[l] == unset {
			s.assign(l, noClause)
			return unset
		}
	}
	if len(s.trail) == len(s.vars) {
		return yes
	}
	v := s.order.firstFree(s.values)
	l := v.lit()
	if !s.vars[v].lastValue {
		l = l.Not()
	}
	s.levelStart = append(s.levelStart, len(s.trail))
	s.assign(l, noClause)
	return unset
}

// propagate assigns what the trail implies, and returns a clause that became false, if any.
func (s *Solver) propagate() clauseRef {
	for s.propagated < len(s.trail) {
		falsified := s.trail[s.propagated].Not()
		s.propagated++
		if conflict := s.visitWatchers(falsified); conflict != noClause {
			return conflict
		}
	}
	return noClause
}

// visitWatchers keeps the invariant that a clause's first two literals are its watched ones,
// and that the first is the one it implies.
func (s *Solver) visitWatchers(falsified Lit) clauseRef {
	watchers, values, kept := s.watches[falsified], s.values, 0
nextWatcher:
	for i, w := range watchers {
		if values[w.blocker] != yes {
			lits := s.clauses.lits(w.clause)
			other := lits[0] ^ lits[1] ^ falsified
			lits[0], lits[1], w.blocker = other, falsified, other
			if values[other] != yes {
				for k := 2; k < len(lits); k++ {
					if values[lits[k]] != no {
						lits[1], lits[k] = lits[k], falsified
						s.watch(lits[1], w)
						continue nextWatcher
					}
				}
				if values[other] == no {
					s.watches[falsified] = append(watchers[:kept], watchers[i:]...)
					return w.clause
				}
				s.assign(other, w.clause)
			}
		}
		watchers[kept] = w
		kept++
	}
	s.watches[falsified] = watchers[:kept]
	return noClause
}
