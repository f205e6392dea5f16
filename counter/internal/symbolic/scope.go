package symbolic

import (
	"bboom/bdd"
	"bboom/counter/internal/circuit"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// binding says which slots the expressions of a point read.
type binding struct {
	*Space
	point           *model.Point
	active, passive Slot
}

func (b binding) variable(ref template.Ref) circuit.Word {
	slot := b.active
	if ref.Passive {
		slot = b.passive
	}
	if ref.Primed && b.point.Assigns(ref) {
		return b.nextWord(slot, ref.Var)
	}
	return b.words[slot][ref.Var]
}

func (b binding) Read(ref template.Ref) circuit.Number { return b.Load(b.variable(ref)) }

func (b binding) translator() circuit.Translator {
	return circuit.Translator{Builder: b.Builder, Scope: b}
}

// canBe says where e can have the given value.
func (b binding) canBe(e *template.Expr, value bool) bdd.Func { return b.translator().CanBe(e, value) }

// assignment relates the next value of a target to the values that it can be given.
func (b binding) assignment(a template.Assignment) bdd.Func {
	target := a.Target
	target.Primed = true
	return b.translator().Assigned(b.variable(target), b.Model.Vars[target.Var].Type, a.Value)
}

// Failing says where the statement at a point can fail for the thread in a slot.
func (s *Space) Failing(p *model.Point, slot Slot) bdd.Func {
	if p.Live.None() { // then it is the same for all
		slot = 0
	}
	key := stepKey{point: p.ID, slot: slot}
	failing, known := s.failing[key]
	if !known {
		failing = binding{Space: s, point: p, active: slot}.translator().Failing(p.Stmt)
		s.failing[key] = failing
	}
	return failing
}
