package netting

import (
	"slices"

	"bboom/counter/internal/concrete"
	"bboom/counter/internal/model"
	"bboom/counter/internal/petri"
	"bboom/internal/core/template"
)

// holding is the token of a component that a move has taken, and the one that it would give back.
type holding struct {
	component componentID
	was, is   petri.Place
}

// holdings is sorted by component.
type holdings []holding

func (hs holdings) find(c componentID) (int, bool) {
	return slices.BinarySearchFunc(hs, c, func(h holding, c componentID) int { return int(h.component - c) })
}

func (hs holdings) with(c componentID, value petri.Place) holdings {
	at, _ := hs.find(c)
	return slices.Insert(slices.Clip(hs), at, holding{c, value, value})
}

// scene evaluates expressions with some of the components.
type scene struct {
	*space
	held   holdings
	locals []template.Value
	// passive is the kind of the passive thread.
	passive petri.Place
	// written has the values that assignments give, for primed variables.
	assignments []template.Assignment
	written     []template.Value
	// missing is the first component that was read and is not held. All that is evaluated after that means nothing.
	missing componentID
}

func (s *space) scene(held holdings, locals []template.Value) scene {
	return scene{space: s, held: held, locals: locals, missing: noComponent}
}

func (c *scene) Read(ref template.Ref) template.Value {
	if ref.Primed {
		ref.Primed = false
		if i := slices.IndexFunc(c.assignments, func(a template.Assignment) bool { return a.Target == ref }); i >= 0 {
			return c.written[i]
		}
	}
	switch local := int(ref.Var) - c.NumShared; {
	case local >= 0 && ref.Passive:
		return c.places[c.passive].values[local]
	case local >= 0:
		return c.locals[local]
	}
	slot := c.slots[ref.Var]
	if at, found := c.held.find(slot.component); found {
		return c.places[c.held[at].is].values[slot.index]
	}
	if c.missing == noComponent {
		c.missing = slot.component
	}
	return 0
}

func (c *scene) PassiveIn(region template.Value) bool {
	return c.Regions[region].Has(c.Points[c.places[c.passive].point].PC)
}

func (c *scene) CompareCount(*template.Expr) bool {
	panic("netting: a count outside the frame of an invariant")
}

// options evaluates the assignments of a point to a passive thread, or the others. The rest get one dummy value.
func (c *scene) options(p *model.Point, passive bool) [][]template.Range {
	options, ranges := make([][]template.Range, len(p.Assignments)), make([]template.Range, 0, len(p.Assignments))
	for i, a := range p.Assignments {
		begin := len(ranges)
		if a.Target.Passive == passive {
			ranges = concrete.AppendValues(ranges, c, a.Value, c.Vars[a.Target.Var].Type)
		} else {
			ranges = append(ranges, template.Only(0))
		}
		options[i] = ranges[begin:]
	}
	return options
}

// pins calls visit for the values that a condition plainly requires variables to have before the step.
func pins(cond *template.Expr, visit func(template.Var, template.Value)) {
	pin := func(read *template.Expr, value template.Value) {
		if read.Op == template.Read && !read.Ref.Primed && !read.Ref.Passive {
			visit(read.Ref.Var, value)
		}
	}
	switch {
	case cond.Op == template.And:
		for _, arg := range cond.Args {
			pins(arg, visit)
		}
	case cond.Op == template.Not:
		pin(cond.Args[0], 0)
	case cond.Op == template.Equal && cond.Args[1].Op == template.Number:
		pin(cond.Args[0], cond.Args[1].Number)
	default:
		pin(cond, 1)
	}
}

// guardOf returns a condition without which a point does nothing at all, or nil.
func guardOf(p *model.Point) *template.Expr {
	if p.CanFail() || slices.ContainsFunc(p.Edges, func(e model.Edge) bool { return !e.When }) {
		return nil
	}
	return p.Cond
}

// pinned returns the only valuation of a component with which a condition, unless nil, can hold. Else it returns nowhere.
func (s *space) pinned(cond *template.Expr, of componentID) petri.Place {
	if cond == nil {
		return nowhere
	}
	size := len(s.components[of].vars)
	s.values, s.known = slices.Grow(s.values[:0], size)[:size], slices.Grow(s.known[:0], size)[:size]
	clear(s.known)
	pins(cond, func(v template.Var, value template.Value) {
		if s.IsShared(v) && s.slots[v].component == of {
			s.values[s.slots[v].index], s.known[s.slots[v].index] = value, true
		}
	})
	if slices.Contains(s.known, false) {
		return nowhere
	}
	return s.valuation(of, s.values)
}
