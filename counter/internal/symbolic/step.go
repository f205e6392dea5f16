package symbolic

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

type stepKey struct {
	point model.PointID
	edge  int
	slot  Slot
}

// Step is one edge of the model, taken by the thread in one slot.
type Step struct {
	Point *model.Point
	Edge  model.Edge
	Slot  Slot
	// Relation covers the shared variables and the mover's. With a condition on passive threads,
	// it says only that some passive thread could meet it.
	Relation bdd.Func
	// Targets are the mover's and the shared variables that it assigns, and PassiveTargets those that it broadcasts.
	Targets, PassiveTargets []template.Var
	// forgotten has the old values of the targets, and the locals that die.
	forgotten bdd.Set
}

// Step returns the step along a point's edge.
func (s *Space) Step(p *model.Point, edge int, slot Slot) *Step {
	key := stepKey{p.ID, edge, slot}
	if s.steps[key] == nil {
		s.steps[key] = s.compile(p, p.Edges[edge], slot)
	}
	return s.steps[key]
}

func (s *Space) compile(p *model.Point, edge model.Edge, slot Slot) *Step {
	step := &Step{Point: p, Edge: edge, Slot: slot}
	b := binding{Space: s, point: p, active: slot}
	liveAfter := s.Model.LiveAt(edge.To)
	var forgotten []bdd.Var
	if p.Live != liveAfter {
		forgotten = s.Currents(slot, Members(p.Live.Difference(liveAfter)))
	}
	var parts []bdd.Func
	for _, a := range p.Assignments {
		v := a.Target.Var
		if a.Target.Passive {
			step.PassiveTargets = append(step.PassiveTargets, v)
			continue
		}
		parts, step.Targets, forgotten = append(parts, b.assignment(a)), append(step.Targets, v), append(forgotten, s.words[slot][v].Bits...)
		if !s.Model.IsShared(v) && !liveAfter.Test(uint(v)) {
			forgotten = append(forgotten, s.nextWord(slot, v).Bits...)
		}
	}
	if p.PassiveCond() {
		other, reads := (slot+1)%Slot(s.Slots), passiveReads(p)
		imagined := s.NewSet(slices.Concat(s.Currents(other, reads), s.Nexts(other, step.PassiveTargets)))
		parts = append(parts, s.Exists(s.And(s.Passive(step, other, nil), s.WellTyped(other, reads)), imagined))
	} else if p.Cond != nil {
		parts = append(parts, b.canBe(p.Cond, edge.When))
	}
	step.Relation, step.forgotten = s.All(parts), s.NewSet(forgotten)
	return step
}

// passiveReads lists the passive threads' variables that a step reads.
func passiveReads(p *model.Point) (vars []template.Var) {
	p.Expressions(func(e *template.Expr) {
		e.Reads(func(ref template.Ref) {
			if ref.Passive {
				vars = append(vars, ref.Var)
			}
		})
	})
	return vars
}

// Passive relates a step to what it does to, and asks of, the passive thread in a slot.
// If deadAt is not nil, a target may take any value where deadAt says that it is dead.
func (s *Space) Passive(step *Step, passive Slot, deadAt func(template.Var) bdd.Func) bdd.Func {
	b := binding{s, step.Point, step.Slot, passive}
	var parts []bdd.Func
	for _, a := range step.Point.Assignments {
		if !a.Target.Passive {
			continue
		}
		part := b.assignment(a)
		if deadAt != nil {
			part = s.Or(part, deadAt(a.Target.Var))
		}
		parts = append(parts, part)
	}
	if step.Point.PassiveCond() {
		parts = append(parts, b.canBe(step.Point.Cond, step.Edge.When))
	}
	return s.All(parts)
}

// Image returns the states after a step from states, by a relation that implies the step's own or has been applied to states.
func (s *Space) Image(step *Step, states, relation bdd.Func) bdd.Func {
	after := s.AndExists(states, relation, step.forgotten)
	if len(step.Point.Assignments) == 0 {
		return after
	}
	return s.Settle(after)
}

// Unassign returns the states in which a relation can give some of a slot's variables values that meet a postponed goal.
func (s *Space) Unassign(goal, relation bdd.Func, slot Slot, targets []template.Var) bdd.Func {
	return s.AndExists(goal, relation, s.NewSet(s.Nexts(slot, targets)))
}

// Postpone makes a goal speak of the values that some of a slot's variables have after a step.
// A renaming would do the same, but its table is as long as the order.
func (s *Space) Postpone(goal bdd.Func, slot Slot, targets []template.Var) bdd.Func {
	currents := s.Currents(slot, targets)
	return s.AndExists(goal, s.Equal(currents, s.Nexts(slot, targets)), s.NewSet(currents))
}
