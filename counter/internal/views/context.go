package views

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// A view cannot tell that some other thread exists, which is what blocks a condition on passive threads, and what keeps
// a waiting thread out of deadlock. So it has marks, each of which says that some thread is of a kind: it stands at a
// stop, and a few of its locals have certain values. A move lets the marks that it may change take any value, but
// for an outsider's arrival. The true marks are therefore always among those of a view.

// trait is some locals by whose values threads are told apart.
type trait []template.Var

// Marks cost a BDD variable for each stop and value, so those beyond these limits are left out.
const widestTrait, mostMarks = 3, 1 << 10

// mostNodesWithMarks is about 100 MB. Even a small program can have exponentially many sets of marks.
const mostNodesWithMarks = 1 << 20

// traitsOf returns those that the conditions on passive threads ask about and, for deadlock, the empty one.
func traitsOf(m *model.Model) (traits []trait) {
	add := func(t trait) {
		known := slices.ContainsFunc(traits, func(other trait) bool { return slices.Equal(t, other) })
		if !known && symbolic.Bits(m, t) <= widestTrait && countMarks(m, append(traits, t)) <= mostMarks {
			traits = append(traits, t)
		}
	}
	if m.Checks.Has(report.CheckDeadlock) {
		add(nil)
	}
	for i := range m.Points {
		if p := &m.Points[i]; p.PassiveCond() {
			add(traitOf(p))
		}
	}
	return traits
}

// traitOf returns the locals whose old values a condition asks of passive threads.
func traitOf(p *model.Point) (t trait) {
	p.Cond.Reads(func(ref template.Ref) {
		if ref.Passive && (!ref.Primed || !p.Assigns(ref)) {
			t = append(t, ref.Var)
		}
	})
	slices.Sort(t)
	return slices.Compact(t)
}

func countMarks(m *model.Model, traits []trait) (count int) {
	for _, t := range traits {
		count += len(m.Stops) << symbolic.Bits(m, t)
	}
	return count
}

// mark is the BDD variable for a kind of thread.
type mark struct {
	bit   bdd.Var
	stop  model.PointID
	trait trait
	// code has the bits of the trait's values.
	code uint
}

// context is the marks of a space. Without any, its methods change nothing.
type context struct {
	space  *symbolic.Space
	marks  []mark
	byStop map[model.PointID][]mark
}

func newContext(s *symbolic.Space, traits []trait) context {
	c := context{space: s, byStop: map[model.PointID][]mark{}}
	kinds := c.tellingKinds(traits)
	for _, stop := range s.Model.Stops {
		for _, m := range kinds {
			m.bit, m.stop = s.Spare(len(c.marks)), stop
			c.marks, c.byStop[stop] = append(c.marks, m), append(c.byStop[stop], m)
		}
	}
	return c
}

// tellingKinds returns a mark, with no stop yet, for the empty trait and for all values that can block a step.
func (c context) tellingKinds(traits []trait) (kinds []mark) {
	m := c.space.Model
	for _, t := range traits {
		var steps []*symbolic.Step
		for i := range m.Points {
			for edge := range m.Points[i].Edges {
				if p := &m.Points[i]; p.PassiveCond() && slices.Equal(t, traitOf(p)) {
					steps = append(steps, c.space.Step(p, edge, Outsider))
				}
			}
		}
		for code := range uint(1) << symbolic.Bits(m, t) {
			kind := mark{trait: t, code: code}
			if len(t) == 0 || slices.ContainsFunc(steps, func(step *symbolic.Step) bool { return c.meets(kind, step) != bdd.True }) {
				kinds = append(kinds, kind)
			}
		}
	}
	return kinds
}

// fits says that the locals in a slot have a mark's values.
func (c context) fits(m mark, slot symbolic.Slot) bdd.Func {
	bits := c.space.Currents(slot, m.trait)
	return c.space.Cube(bits, func(v bdd.Var) bool { return m.code>>slices.Index(bits, v)&1 == 1 })
}

// forget lets some marks take any value.
func (c context) forget(states bdd.Func, marks []mark) bdd.Func {
	if len(marks) == 0 {
		return states
	}
	bits := make([]bdd.Var, len(marks))
	for i, m := range marks {
		bits[i] = m.bit
	}
	return c.space.Exists(states, c.space.NewSet(bits))
}

// pass forgets the marks of a thread that leaves a stop or comes to it. That is the same forwards and backwards.
func (c context) pass(states bdd.Func, slot symbolic.Slot, stop model.PointID) bdd.Func {
	return c.change(states, slot, stop, func(states bdd.Func, m mark) bdd.Func { return c.forget(states, []mark{m}) })
}

// set gives the outsider its marks as it comes to a stop, and unset is the preimage of that.
func (c context) set(states bdd.Func, stop model.PointID) bdd.Func {
	return c.change(states, Outsider, stop, func(states bdd.Func, m mark) bdd.Func {
		return c.space.And(c.forget(states, []mark{m}), c.space.Literal(m.bit, true))
	})
}

func (c context) unset(goal bdd.Func, stop model.PointID) bdd.Func {
	return c.change(goal, Outsider, stop, func(goal bdd.Func, m mark) bdd.Func {
		return c.forget(c.space.And(goal, c.space.Literal(m.bit, true)), []mark{m})
	})
}

// change applies an operation to each mark at a stop, where the thread in a slot fits it.
func (c context) change(states bdd.Func, slot symbolic.Slot, stop model.PointID, apply func(bdd.Func, mark) bdd.Func) bdd.Func {
	for _, m := range c.byStop[stop] {
		states = c.space.Ite(c.fits(m, slot), apply(states, m), states)
	}
	return states
}

// changedBy returns the marks that a step may change by what it does to other threads.
func (c context) changedBy(step *symbolic.Step) (changed []mark) {
	if step.Point.Spawns() {
		return c.byStop[step.Point.Child.To]
	}
	assigned := func(v template.Var) bool { return slices.Contains(step.PassiveTargets, v) }
	for i := 0; len(step.PassiveTargets) > 0 && i < len(c.marks); i++ {
		if slices.ContainsFunc(c.marks[i].trait, assigned) {
			changed = append(changed, c.marks[i])
		}
	}
	return changed
}

// permits says that each marked kind of thread can meet a step's condition.
func (c context) permits(step *symbolic.Step) bdd.Func {
	if len(c.marks) == 0 || !step.Point.PassiveCond() {
		return bdd.True
	}
	s, asked := c.space, traitOf(step.Point)
	var parts []bdd.Func
	met := map[uint]bdd.Func{}
	for _, m := range c.marks {
		if !slices.Equal(m.trait, asked) {
			continue
		}
		if _, known := met[m.code]; !known {
			met[m.code] = c.meets(m, step)
		}
		parts = append(parts, s.Or(s.Literal(m.bit, false), met[m.code]))
	}
	return s.All(parts)
}

// meets says where a passive thread with a mark's values can meet a step's condition.
func (c context) meets(m mark, step *symbolic.Step) bdd.Func {
	s := c.space
	other := (step.Slot + 1) % symbolic.Slot(s.Slots)
	imagined := s.NewSet(slices.Concat(s.Currents(other, s.Locals), s.Nexts(other, step.PassiveTargets)))
	return s.AndExists(s.Passive(step, other, nil), c.fits(m, other), imagined)
}

// atStart says that each role has a thread.
func (c context) atStart() bdd.Func {
	present := bdd.True
	for _, start := range c.space.Model.Starts {
		for _, m := range c.byStop[start.To] {
			if len(m.trait) == 0 {
				present = c.space.And(present, c.space.Literal(m.bit, true))
			}
		}
	}
	return present
}
