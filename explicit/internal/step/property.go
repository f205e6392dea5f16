package step

import (
	"bboom/explicit/internal/packed"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Predicate is a compiled part of a property.
type Predicate func(packed.State) bool

// Broken returns the test of whether some invariant is false or has a fault.
func Broken(layout *packed.Layout) Predicate {
	c := compiler{Layout: layout, inProperty: true}
	var breaches []test
	for _, invariant := range layout.Invariants {
		if faulty := c.anyFault(invariant.Faults); faulty != nil {
			breaches = append(breaches, faulty)
		}
		breaches = append(breaches, c.test(template.Apply(template.Not, invariant.Holds)))
	}
	broken, in := junction(breaches, true), &scope{}
	return func(s packed.State) bool {
		in.state = s
		return broken(in)
	}
}

// About returns one side of a progress property for a thread. It is false until the thread has started.
func About(layout *packed.Layout, e *template.Expr, thread machine.ThreadID) Predicate {
	holds, in := compiler{Layout: layout, inProperty: true}.test(e), &scope{active: &layout.Seats[thread]}
	return func(s packed.State) bool {
		in.state = s
		return in.active.Born(s) && holds(in)
	}
}
