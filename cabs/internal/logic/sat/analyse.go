package sat

// learn records the clause at the conflict's first unique implication point and jumps back to where it is unit.
func (s *Solver) learn(conflict clauseRef) {
	s.conflicts++
	s.resolve(conflict)
	s.minimise()
	s.order.decay()
	learnt := s.learnt
	if len(learnt) == 1 {
		s.backtrack(0)
		s.assign(learnt[0], noClause)
		return
	}
	for i := 2; i < len(learnt); i++ {
		if s.levelOf(learnt[i]) > s.levelOf(learnt[1]) {
			learnt[1], learnt[i] = learnt[i], learnt[1]
		}
	}
	c := s.clauses.add(learnt, s.glue(learnt))
	s.learnts = append(s.learnts, c)
	s.attach(c)
	s.backtrack(s.levelOf(learnt[1]))
	s.assign(learnt[0], c)
}

func (s *Solver) levelOf(l Lit) int { return int(s.vars[l.variable()].level) }

// glue estimates the number of decision levels among lits; it is at least 1.
func (s *Solver) glue(lits []Lit) int {
	var met [256]bool
	levels := 0
	for _, l := range lits {
		if slot := &met[s.levelOf(l)%len(met)]; !*slot {
			*slot = true
			levels++
		}
	}
	return levels
}

// resolve leaves the clause in s.learnt, its asserting literal first and the others marked as seen.
func (s *Solver) resolve(conflict clauseRef) {
	s.learnt = append(s.learnt[:0], 0)
	open, at, lits := 0, len(s.trail), s.clauses.lits(conflict)
	for {
		for _, l := range lits {
			state := &s.vars[l.variable()]
			if state.seen || state.level == 0 {
				continue
			}
			state.seen = true
			if !state.input {
				s.order.bump(l.variable())
			}
			if int(state.level) == s.level() {
				open++
			} else {
				s.learnt = append(s.learnt, l)
			}
		}
		for at--; !s.vars[s.trail[at].variable()].seen; {
			at--
		}
		state := &s.vars[s.trail[at].variable()]
		state.seen = false
		open--
		if open == 0 {
			s.learnt[0] = s.trail[at].Not()
			return
		}
		lits = s.clauses.lits(state.reason)[1:]
	}
}

// minimise drops the literals of s.learnt that the others imply, and clears the marks.
func (s *Solver) minimise() {
	s.marked = append(s.marked[:0], s.learnt[1:]...)
	var levels levelSet
	for _, l := range s.marked {
		levels |= levelBit(s.levelOf(l))
	}
	kept := s.learnt[:1]
	for _, l := range s.learnt[1:] {
		if s.vars[l.variable()].reason == noClause || !s.redundant(l, levels) {
			kept = append(kept, l)
		}
	}
	s.learnt = kept
	s.unmark(0)
}

// levelSet is a set of decision levels that may hold too many.
type levelSet uint64

func levelBit(level int) levelSet { return 1 << (level % 64) }

func (s *Solver) redundant(l Lit, levels levelSet) bool {
	before := len(s.marked)
	for s.pending = append(s.pending[:0], l); len(s.pending) > 0; {
		last := len(s.pending) - 1
		reason := s.vars[s.pending[last].variable()].reason
		s.pending = s.pending[:last]
		for _, cause := range s.clauses.lits(reason)[1:] {
			state := &s.vars[cause.variable()]
			if state.seen || state.level == 0 {
				continue
			}
			if state.reason == noClause || levels&levelBit(int(state.level)) == 0 {
				s.unmark(before)
				return false
			}
			state.seen = true
			s.marked, s.pending = append(s.marked, cause), append(s.pending, cause)
		}
	}
	return true
}

func (s *Solver) unmark(from int) {
	for _, l := range s.marked[from:] {
		s.vars[l.variable()].seen = false
	}
	s.marked = s.marked[:from]
}

// blame sets the core to the false assumption and those that made it false.
func (s *Solver) blame(failed Lit) {
	s.core = append(s.core[:0], failed)
	if s.levelOf(failed) == 0 {
		return
	}
	s.vars[failed.variable()].seen = true
	for i := len(s.trail) - 1; i >= s.levelStart[0]; i-- {
		state := &s.vars[s.trail[i].variable()]
		if !state.seen {
			continue
		}
		state.seen = false
		if state.reason == noClause {
			s.core = append(s.core, s.trail[i])
			continue
		}
		for _, cause := range s.clauses.lits(state.reason)[1:] {
			if s.levelOf(cause) > 0 {
				s.vars[cause.variable()].seen = true
			}
		}
	}
}
