package exhaust

import (
	"slices"

	"bboom/cabs/internal/logic/facts"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/run/vm"
)

// outcome is one way that a step can go.
type outcome struct {
	step    *vm.Step
	known   *facts.Set
	effects span  // of expansion.effects
	touches span  // of expansion.touches
	round   *loop // of which it starts one, if the bound is symbolic
}

// span is a part of a slice that may grow meanwhile.
type span struct{ from, to int }

// maxAttempts bounds the cases of one step.
const maxAttempts = 1 << 12

// offer appends the outcomes of some of a thread's steps, and notes a failure.
func (s *Search) offer(thread int, steps []*vm.Step, b *branch) {
	m, w := s.machine, &s.world
	for _, step := range steps {
		for attempts := 0; attempts == 0 || w.again(); attempts++ {
			if attempts == maxAttempts || attempts > 0 && s.stopped() {
				s.Status, w.choices = GaveUp, nil
				return
			}
			s.work++
			w.begin(b.known)
			if !m.Enabled(thread, step) {
				s.touch(thread, step, b)
				continue
			}
			if step.Fails() {
				s.failed, s.failure, w.choices = true, append(slices.Clone(s.moves), flow.Move{Thread: thread, Edge: step.Edge}), nil
				return
			}
			o := outcome{step: step, round: s.roundOf(step), effects: span{from: len(s.effects)}}
			s.effects = m.Effects(step, s.effects)
			o.known, o.effects.to, o.touches = w.known, len(s.effects), s.touch(thread, step, b)
			s.outcomes = append(s.outcomes, o)
		}
	}
}

// take moves a thread, and returns what is known then.
func (s *Search) take(thread int, o outcome) *facts.Set {
	m := s.machine
	s.Bounded = s.Bounded || o.step.Starts != nil && m.Threads() == m.Bound
	if o.round != nil || m.Get(m.Local(thread, vm.Notes)).Array != nil {
		s.countRound(thread, o)
	}
	m.Take(thread, o.step, s.effects[o.effects.from:o.effects.to])
	s.moves = append(s.moves, flow.Move{Thread: thread, Edge: o.step.Edge})
	return s.world.unpin(o.known)
}
