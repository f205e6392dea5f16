package term

import (
	"slices"

	"bboom/internal/core/template"
)

// Risk says how an evaluation can fail. The zero value is no risk.
//
// Faults are tried in order, so each needs to be exact only where none before it holds.
type Risk struct {
	Faults []template.Fault
	// passable is set with Faults.
	passable *Expr
}

// Passable says that there is a way without a fault.
func (r Risk) Passable() *Expr {
	if r.Faults == nil {
		return True
	}
	return r.passable
}

func riskOf(faults []template.Fault, passable *Expr) Risk {
	faults = slices.DeleteFunc(faults, func(f template.Fault) bool { return f.When.Op == template.False })
	if len(faults) == 0 {
		return Risk{}
	}
	return Risk{faults, passable}
}

// Fails is the risk of one fault.
func (b *Builder) Fails(fault template.Fault) Risk {
	return riskOf([]template.Fault{fault}, b.Not(fault.When))
}

// All is the risk of evaluations that all take place.
func (b *Builder) All(risks ...Risk) Risk {
	var faults []template.Fault
	var passable []*Expr
	for _, r := range risks {
		if r.Faults != nil {
			faults, passable = append(faults, r.Faults...), append(passable, r.passable)
		}
	}
	if faults == nil {
		return Risk{}
	}
	b.Work += len(faults)
	return Risk{faults, b.And(passable...)}
}

// alternative is an evaluation that can take place when a condition holds.
type alternative struct {
	when *Expr
	Risk
}

// oneOf is the risk of taking any of the alternatives that are open. One always is.
func (b *Builder) oneOf(alternatives ...alternative) Risk {
	var faults []template.Fault
	var passable []*Expr
	for _, a := range alternatives {
		for _, fault := range a.Faults {
			fault.When = b.And(a.when, fault.When)
			faults = append(faults, fault)
		}
		passable = append(passable, b.And(a.when, a.Passable()))
	}
	return riskOf(faults, b.Or(passable...))
}

// ForEach is the risk of an evaluation that takes place once for each passive thread of which among holds.
func (b *Builder) ForEach(among *Expr, r Risk) Risk {
	return b.overThreads(r, func(cond *Expr) *Expr { return b.Some(b.And(among, cond)) })
}

// wherePassive is like ForEach, but what does not depend on the passive thread can fail even if there is none.
func (b *Builder) wherePassive(r Risk) Risk {
	return b.overThreads(r, func(cond *Expr) *Expr {
		if b.has(cond, passiveThread) {
			return b.Some(cond)
		}
		return cond
	})
}

func (b *Builder) overThreads(r Risk, forSome func(cond *Expr) *Expr) Risk {
	if r.Faults == nil {
		return r
	}
	faults := slices.Clone(r.Faults)
	for i, fault := range faults {
		faults[i].When = forSome(fault.When)
		if b.has(fault.Culprit, passiveThread) {
			faults[i].Culprit = nil
		}
	}
	return riskOf(faults, b.Not(forSome(b.Not(r.passable))))
}
