package model

import (
	"slices"

	"bboom/counter/internal/model/fold"
	"bboom/internal/core/template"
)

// fact is a variable's value, or says that it may have any.
type fact struct {
	variable template.Var
	value    template.Value
	known    bool
}

// facts is what a thread knows where it stands, the oldest first.
type facts []fact

// mostFacts keeps the analyses linear, however many variables there are. What was learnt long ago is seldom used.
const mostFacts = 16

func (f facts) index(v template.Var) int {
	return slices.IndexFunc(f, func(known fact) bool { return known.variable == v })
}

func (f facts) valueOf(v template.Var) (template.Value, bool) {
	if i := f.index(v); i >= 0 {
		return f[i].value, f[i].known
	}
	return 0, false
}

// without works in place.
func (f facts) without(v template.Var) facts {
	if i := f.index(v); i >= 0 {
		return slices.Delete(f, i, i+1)
	}
	return f
}

// knowledge is the facts that hold on every way to a point. Stored ones are never changed in place.
type knowledge struct {
	facts
	reached bool
}

// meet keeps the facts that another way has too, and reports whether that is news.
func (k *knowledge) meet(other facts) bool {
	disputed := func(f fact) bool { return !slices.Contains(other, f) }
	switch {
	case !k.reached:
		k.facts, k.reached = append(facts(nil), other...), true
	case slices.ContainsFunc(k.facts, disputed):
		k.facts = slices.DeleteFunc(slices.Clone(k.facts), disputed)
	default:
		return false
	}
	return true
}

// habits gives a meaning to the lack of a fact.
type habits interface {
	// usual returns the value that a variable has at a point unless a fact says otherwise.
	usual(v template.Var, at *Point) (template.Value, bool)
	// tracks reports whether it is worth a fact that a variable may have any value.
	tracks(v template.Var) bool
	// lose is told of each fact that is forgotten.
	lose(f fact)
}

type noHabits struct{}

func (noHabits) usual(template.Var, *Point) (template.Value, bool) { return 0, false }
func (noHabits) tracks(template.Var) bool                          { return false }
func (noHabits) lose(fact)                                         {}

// stepper takes steps on facts.
type stepper struct {
	*Model
	habits        habits
	point         *Point
	before, after facts
	// assigned is whether after has the step's results yet.
	assigned bool
}

// standAt makes the stepper fold expressions as they are before a step.
func (s *stepper) standAt(p *Point, known facts) {
	s.point, s.before, s.assigned = p, append(s.before[:0], known...), false
}

func (s *stepper) fold(e *template.Expr) *template.Expr {
	return fold.Folder{Vars: s.Vars, Scope: s}.Fold(e)
}

func (s *stepper) isResult(ref template.Ref) bool { return ref.Primed && s.point.Assigns(ref) }

// Known is for package fold.
func (s *stepper) Known(ref template.Ref) (template.Value, bool) {
	switch {
	case s.isResult(ref) && s.assigned:
		return s.after.valueOf(ref.Var)
	case s.isResult(ref):
		return 0, false
	case s.before.index(ref.Var) >= 0:
		return s.before.valueOf(ref.Var)
	}
	return s.habits.usual(ref.Var, s.point)
}

// take returns the facts just after a step, which last until the next call, or false if the edge is closed.
func (s *stepper) take(p *Point, e Edge, known facts) (after facts, open bool) {
	s.standAt(p, known)
	cond := s.fold(p.Cond)
	if !mayBe(cond, e.When) {
		return nil, false
	}
	constrains := s.learn(cond, e.When)
	s.after = append(s.after[:0], s.before...)
	for _, a := range p.Assignments {
		if !a.Target.Passive {
			value, constant := fold.Constant(s.fold(a.Value))
			s.after = s.with(s.after, a.Target.Var, value, constant)
		}
	}
	s.assigned = true
	if constrains {
		cond = s.fold(cond)
		s.learn(cond, e.When)
	}
	return s.after, mayBe(cond, e.When)
}

// learn notes what a condition says of the old values or, once they are assigned, of the new.
// It reports whether the condition speaks of new values.
func (s *stepper) learn(cond *template.Expr, value bool) (constrains bool) {
	if cond == nil {
		return false
	}
	fold.Implied(cond, value, func(ref template.Ref, value template.Value) {
		switch {
		case s.assigned && s.isResult(ref):
			s.after = s.with(s.after, ref.Var, value, true)
		case !s.assigned && !s.isResult(ref):
			s.before = s.with(s.before, ref.Var, value, true)
		}
	})
	cond.Reads(func(ref template.Ref) { constrains = constrains || ref.Primed })
	return constrains
}

// with works in place. A value outside the type comes only from a step that fails or blocks.
func (s *stepper) with(list facts, v template.Var, value template.Value, known bool) facts {
	added := fact{variable: v}
	if known && s.Vars[v].Type.Has(value) {
		added.value, added.known = value, true
	}
	list = list.without(v)
	if !added.known && !s.habits.tracks(v) {
		return list
	}
	if len(list) >= mostFacts {
		s.habits.lose(list[0])
		list = slices.Delete(list, 0, 1)
	}
	return append(list, added)
}
