package lineup

import (
	"bboom/bdd"
	"bboom/counter/internal/mdd"
	"bboom/counter/internal/model"
	"bboom/internal/core/machine"
)

// hazards has the rules that select violating states.
type hazards struct {
	failures []outcome
	breaches []mdd.Rule
	// stills has, for each thread, the ways in which it can have ended or be waiting. It is nil if deadlock is not checked.
	stills [][]mdd.Rule
	// restless selects the states in which some thread stands where it may not rest.
	restless mdd.Rule
}

// violation is some states that are wrong in one way.
type violation struct {
	kind   machine.FindingKind
	states mdd.Set
	// failure is for a FailingMove.
	failure outcome
}

// watchState adds the hazards that do not depend on moves.
func (s *search) watchState() {
	for _, invariant := range s.Model.Invariants {
		view := scope{space: s.space, access: &access{}}
		list := view.withIndices(nil, invariant.Holds)
		for _, fault := range invariant.Faults {
			list = view.withIndices(list, fault.When)
		}
		for within, fixed := range s.allCases(list) {
			view.fixed = fixed
			translator := view.translator()
			if broken := s.And(within, s.Or(translator.Faulty(invariant.Faults), translator.CanBe(invariant.Holds, false))); broken != bdd.False {
				s.breaches = append(s.breaches, s.rule(broken))
			}
		}
	}
	if !s.checksDeadlock() {
		return
	}
	var restless []bdd.Func
	for _, t := range s.threads {
		restless = append(restless, s.standsWhere(t, func(id model.PointID) bool { return id != model.Ended && !s.Model.Points[id].Stmt.MayRest }))
	}
	if anyone := s.Any(restless); anyone != bdd.False {
		s.restless = s.rule(anyone)
		s.stills = make([][]mdd.Rule, len(s.threads))
		for _, t := range s.threads {
			if t.canEnd() {
				s.stills[t.id] = []mdd.Rule{s.rule(s.at(t, model.Ended))}
			}
		}
	}
}

// watchMoves adds the hazards of some moves.
func (s *search) watchMoves(m *moves) {
	for _, failing := range m.Failures {
		s.failures = append(s.failures, outcome{m, failing, s.rule(m.origins(failing.States))})
	}
	if s.stills == nil {
		return
	}
	if waiting := m.waiting(); waiting != bdd.False {
		s.stills[m.thread.id] = append(s.stills[m.thread.id], s.rule(waiting))
	}
}

// violationIn returns a violation among some states, or nil. Safety comes first: the walks drop states that can fail,
// so a thread may seem to wait in them.
func (s *search) violationIn(states mdd.Set) *violation {
	for _, r := range s.breaches {
		if found := s.forest.Image(states, r); found != mdd.Empty {
			return &violation{kind: machine.BrokenInvariant, states: found}
		}
	}
	for _, failure := range s.failures {
		if found := s.forest.Image(states, failure.rule); found != mdd.Empty {
			return &violation{machine.FailingMove, found, failure}
		}
	}
	if found := s.deadlocks(states); found != mdd.Empty {
		return &violation{kind: machine.Deadlock, states: found}
	}
	return nil
}

// deadlocks filters thread by thread, because one BDD for all their waits can be far larger than the reachable states.
func (s *search) deadlocks(states mdd.Set) mdd.Set {
	if s.stills == nil {
		return mdd.Empty
	}
	for _, ways := range s.stills {
		states = s.forest.Image(states, ways...)
	}
	return s.forest.Image(states, s.restless)
}
