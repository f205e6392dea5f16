package lineup

import (
	"bboom/bdd"
	"bboom/counter/internal/mdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/counter/internal/witness"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// Search explores all the states of one division of a watched model that starts no threads.
// It returns a shortest run, in moves, to a violation of the model's checks, or else nil and the assertions that were reached.
func Search(m *model.Model, division template.Division, meter func(int)) (run *witness.Run, reached map[text.Pos]bool) {
	if m.OneStarts {
		division = template.Division{1}
	}
	s := newSearch(m, division, meter)
	violated := func(states mdd.Set) bool { return s.violationIn(states) != nil }
	states, complete := s.forest.Saturate(s.start, violated)
	if !complete || violated(states) {
		return s.witness(division), nil
	}
	reached = map[text.Pos]bool{}
	for _, a := range s.assertions {
		if !reached[a.pos] && s.forest.Image(states, a.from) != mdd.Empty {
			reached[a.pos] = true
		}
	}
	return nil, reached
}

type search struct {
	*rulebook
	start mdd.Set
	// transitions is indexed by thread.
	transitions [][]outcome
	assertions  []assertion
	hazards
}

// outcome is the moves that end in one batch of a walk: at an exit, or in a failure.
type outcome struct {
	*moves
	end *symbolic.Batch
	// rule takes the moves to an exit, or selects the states from which they fail.
	rule mdd.Rule
}

// assertion selects some states from which a move comes to one.
type assertion struct {
	pos  text.Pos
	from mdd.Rule
}

func newSearch(m *model.Model, division template.Division, meter func(int)) *search {
	s := &search{rulebook: newRulebook(newSpace(m, division, meter))}
	s.start, s.transitions = s.set(s.initial()), make([][]outcome, len(s.threads))
	s.watchState()
	for _, t := range s.threads {
		mover := newMover(s.space, t)
		for _, from := range t.stops() {
			for _, found := range mover.movesFrom(from) {
				s.addMoves(found)
				s.watchMoves(found)
			}
		}
	}
	return s
}

func (s *search) addMoves(m *moves) {
	for _, exit := range m.Exits {
		relation, changed := m.relation(exit)
		if len(changed) == 0 {
			continue
		}
		r := s.rule(relation, changed...)
		s.forest.AddEvent(r)
		s.transitions[m.thread.id] = append(s.transitions[m.thread.id], outcome{m, exit, r})
	}
	for _, batch := range m.Passed {
		if p := &s.Model.Points[batch.Point]; p.Asserts() && batch.States != bdd.False {
			s.assertions = append(s.assertions, assertion{p.Stmt.Pos, s.rule(m.origins(batch.States))})
		}
	}
}
