package symbolic

import (
	"bboom/bdd"
	"bboom/counter/internal/circuit"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// Broken says where one of the model's invariants does not hold, if the threads in some slots are all there are.
func (s *Space) Broken(slots []Slot) bdd.Func {
	t := census{binding{Space: s}, slots}.translator()
	var ways []bdd.Func
	for _, invariant := range s.Model.Invariants {
		ways = append(ways, t.Faulty(invariant.Faults), t.CanBe(invariant.Holds, false))
	}
	return s.Any(ways)
}

// census is the scope of an invariant, which has no active thread.
type census struct {
	binding
	slots []Slot
}

func (c census) translator() circuit.Translator {
	return circuit.Translator{Builder: c.Builder, Scope: c}
}

func (c census) At(region template.Value, _ bool) bdd.Func {
	return c.StandsWhere(c.passive, func(p *model.Point) bool { return c.Model.Regions[region].Has(p.PC) })
}

func (c census) Counted(holds *template.Expr) (counted []bdd.Func) {
	for _, c.passive = range c.slots {
		counted = append(counted, c.Diff(c.translator().CanBe(holds, true), c.Space.At(c.passive, model.Absent)))
	}
	return counted
}
