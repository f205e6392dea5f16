package lineup

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/circuit"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// scope gives names their meaning in one step of one thread, or in an invariant, which has no active thread.
type scope struct {
	*space
	active, passive *thread
	point           *model.Point
	// fixed has the values of the pivots.
	fixed map[*field]template.Value
	// access says which fields have a next value, and collects those that are read.
	*access
}

// access is the fields that a step or a move touches.
type access struct{ reads, writes []*field }

func (s scope) translator() circuit.Translator {
	return circuit.Translator{Builder: s.Builder, Scope: s}
}

func (s scope) towards(passive *thread) scope {
	s.passive = passive
	return s
}

// others returns the threads but the active one.
func (s scope) others() []*thread {
	return slices.DeleteFunc(slices.Clone(s.threads), func(t *thread) bool { return t == s.active })
}

// source returns the field from which a variable is read, or nil for a local that the thread does not have.
func (s scope) source(ref template.Ref) *field {
	t := s.active
	if ref.Passive {
		t = s.passive
	}
	if t != nil && (t.copies[ref.Var] != nil || !s.Model.IsShared(ref.Var)) {
		return t.copies[ref.Var]
	}
	return s.shared[ref.Var][0]
}

// targets returns the fields that an assignment to a variable changes.
func (s scope) targets(ref template.Ref) []*field {
	if s.Model.IsShared(ref.Var) {
		return s.shared[ref.Var]
	}
	if f := s.source(ref); f != nil {
		return []*field{f}
	}
	return nil
}

func (s scope) Read(ref template.Ref) circuit.Number {
	if ref.Passive && s.passive == s.phantom.thread {
		return s.Load(s.phantom.word(s.point, ref))
	}
	f := s.source(ref)
	if f == nil {
		return circuit.Constant(s.Model.Vars[ref.Var].Type.Min)
	}
	s.reads = including(s.reads, f)
	word := f.Word
	if ref.Primed && slices.Contains(s.writes, f) {
		word = word.Shifted(toNext)
	} else if value, isFixed := s.fixed[f]; isFixed {
		return circuit.Constant(value)
	}
	if f.isAnswer { // any other value will do, since all that is asked is whether it is this one
		return s.Choose(s.Literal(word.Bits[0], true), circuit.Constant(f.asked), circuit.Constant(f.asked^1))
	}
	return s.Load(word)
}

func (s scope) At(region template.Value, passive bool) bdd.Func {
	within := func(id model.PointID) bool {
		return id != model.Ended && s.Model.Regions[region].Has(s.Model.Points[id].PC)
	}
	switch {
	case !passive:
		return circuit.Truth(within(s.point.ID))
	case s.passive == s.phantom.thread:
		return bdd.False
	}
	return s.standsWhere(s.passive, within)
}

func (s scope) Counted(holds *template.Expr) (counted []bdd.Func) {
	for _, t := range s.others() {
		counted = append(counted, s.And(s.isLive(t), s.towards(t).translator().CanBe(holds, true)))
	}
	return counted
}

// isLive says that another thread has not ended.
func (s scope) isLive(t *thread) bdd.Func {
	s.reads = including(s.reads, t.place)
	if !t.canEnd() {
		return bdd.True
	}
	return s.Not(s.at(t, model.Ended))
}
