package symbolic

import (
	"bboom/bdd"
	"bboom/counter/internal/model"
)

// Mover says how a space's steps act on sets of states.
type Mover struct {
	Slot Slot
	// Image calls emit for the states after a step.
	Image func(step *Step, tag Tag, states bdd.Func, emit func(Tag, Variant, bdd.Func))
	// RestsInAtomic is as in Course.
	RestsInAtomic bool
}

// Walk follows every move from a set of states in which the mover stands at start.
func (s *Space) Walk(mover Mover, start model.PointID, states bdd.Func) *Walk {
	return s.Follow(slotCourse{s, mover}, start, states)
}

// StepOf returns the step that the thread in a slot took in a hop.
func (s *Space) StepOf(hop Hop, slot Slot) *Step {
	return s.Step(&s.Model.Points[hop.From.Point], hop.Edge, slot)
}

type slotCourse struct {
	space *Space
	mover Mover
}

func (c slotCourse) Failing(p *model.Point, states bdd.Func) bdd.Func {
	if c.space.Tangled(p) {
		return binding{Space: c.space, point: p, active: c.mover.Slot}.someFailing(states)
	}
	return c.space.And(states, c.space.Failing(p, c.mover.Slot))
}

func (c slotCourse) Image(p *model.Point, edge int, tag Tag, states bdd.Func, emit func(Tag, Variant, bdd.Func)) {
	c.mover.Image(c.space.Step(p, edge, c.mover.Slot), tag, states, emit)
}

func (c slotCourse) RestsInAtomic() bool { return c.mover.RestsInAtomic }
