package lemma

import (
	"fmt"
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/core/template"
)

// shape numbers the points, with the same number for those whose moves look the same to other threads.
// A long program has few shapes, so each stand is disturbed by few moves.
type shape int

// shapes is indexed by point. Those that no other thread can notice have none.
type shapes struct {
	shapeOf []shape
	// used has the locals that decide what the rest of the move does, and with which tokens it ends.
	used [][]template.Var
	// samples has one point of each shape outside atomic sections.
	samples []model.PointID
}

func (s *owners) findShapes() shapes {
	found, known := shapes{shapeOf: make([]shape, len(s.stands)), used: make([][]template.Var, len(s.stands))}, map[string]shape{}
	for i := range slices.Backward(s.stands) {
		p := &s.Model.Points[i]
		var key string
		switch sectional := p.Atomic || slices.ContainsFunc(p.Edges, func(e model.Edge) bool { return s.outline.atomic(e.To) }); {
		case sectional || p.TouchesPassive():
			found.used[i] = s.usedFrom(p, found.used)
			key = s.describeSteps(p, &found)
		case p.Disturbs:
			key = s.describeEffect(p)
		default:
			continue
		}
		s.meter(8 + len(key)/16)
		if known[key] == 0 {
			known[key] = shape(len(known) + 1)
			if !p.Atomic {
				found.samples = append(found.samples, p.ID)
			}
		}
		found.shapeOf[i] = known[key]
	}
	slices.Reverse(found.samples)
	return found
}

// usedFrom takes the locals that are used from each later point.
func (s *owners) usedFrom(p *model.Point, later [][]template.Var) (used []template.Var) {
	p.Expressions(func(e *template.Expr) { e.Reads(func(ref template.Ref) { used = append(used, ref.Var) }) })
	for _, e := range p.Edges {
		switch inside := s.outline.atomic(e.To); {
		case inside && e.To > p.ID:
			used = append(used, later[e.To]...)
		case inside:
			used = append(used, symbolic.Members(p.Live)...)
		case e.To != model.Ended:
			for _, mark := range s.marks(e.To) {
				for _, bit := range support(s.Manager, mark) {
					used = append(used, s.cells[bit].Var)
				}
			}
		}
	}
	slices.Sort(used)
	return slices.DeleteFunc(slices.Compact(used), func(v template.Var) bool { return !p.Live.Test(uint(v)) })
}

// keepUsed forgets the mover's other locals.
func (s *owners) keepUsed(states bdd.Func, used []template.Var) bdd.Func {
	return s.keepOnly(states, func(c Cell) bool { return c.Seat != Owner || s.Model.IsShared(c.Var) || slices.Contains(used, c.Var) })
}

// describeEffect spells out what a single step does to the shared variables.
func (s *owners) describeEffect(p *model.Point) string {
	var key []byte
	for edge := range p.Edges {
		for _, st := range s.stands[p.ID] {
			step := s.Step(p, edge, mover)
			shared := slices.DeleteFunc(slices.Clone(step.Targets), func(v template.Var) bool { return !s.Model.IsShared(v) })
			key = fmt.Appendln(key, st.held, shared, s.AndExists(st.states, step.Relation, s.moversLocals))
		}
	}
	return string(key)
}

// describeSteps spells out a point's steps and where they lead, given the shapes of the later points.
func (s *owners) describeSteps(p *model.Point, later *shapes) string {
	key := fmt.Appendln(nil, p.Atomic, later.used[p.ID])
	for _, st := range s.stands[p.ID] {
		key = fmt.Appendln(key, st.held, s.keepUsed(st.states, later.used[p.ID]))
	}
	for edge := 0; edge < len(p.Edges) && len(s.stands[p.ID]) > 0; edge++ {
		step, to := s.Step(p, edge, mover), p.Edges[edge].To
		key = fmt.Appendln(key, "step", step.Relation, step.Targets, step.PassiveTargets, s.Passive(step, victim, nil))
		switch {
		case to == model.Ended:
		case !s.outline.atomic(to):
			for i, mark := range s.marks(to) {
				key = fmt.Appendln(key, "leaves", s.stands[to][i].held, mark, s.lost[to])
			}
		case to > p.ID:
			key = fmt.Appendln(key, "shape", later.shapeOf[to])
		default: // the head of a loop has no shape yet
			key = fmt.Appendln(key, "point", to)
		}
	}
	return string(key)
}
