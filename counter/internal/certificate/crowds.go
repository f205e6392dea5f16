package certificate

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"bboom/counter/internal/crowd"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// Crowds is an invariant: each live thread is of one of some kinds, and the state is within some limit.
// It is all that a certificate takes from the search, and none of it is trusted.
type Crowds struct {
	// kinds are outside atomic sections, and inner are those within.
	kinds, inner []kind
	// limit assumes it of a state.
	limit func(state)
}

// boxes is a limit that lists the states.
type boxes struct {
	*Crowds
	axes []axis
	all  []box
}

// kind is the threads that stand at a statement and have given values in some of their locals.
type kind struct {
	pc     template.PC
	locals []setting
}

type setting struct {
	variable template.Var
	value    template.Value
}

// axis is one coordinate of a state. Its index is among the variables, the kinds or the inner kinds.
type axis struct {
	measure measure
	index   int
	// near is the statement that it has most to do with.
	near template.PC
}

type measure uint8

const (
	sharedValue measure = iota
	threadsOfKind
	threadsOfInnerKind
)

// box has a range for each axis.
type box []template.Range

// unlimited is the end of a range of threads that has none.
const unlimited template.Value = math.MaxInt32

// CrowdsOf returns the invariant of a proof in a model that is not merged.
func CrowdsOf(proof *crowd.Proof, meter func(work int)) *Crowds {
	m, states := proof.Model, slices.Concat(proof.States, proof.Inside(joinedStatements(proof.Model.Template)))
	met := map[crowd.KindID]bool{}
	for _, state := range states {
		for _, g := range state.Groups {
			met[g.Kind] = true
		}
	}
	c, axisOf := &boxes{Crowds: &Crowds{}, axes: sharedAxes(m)}, map[crowd.KindID]axis{}
	for _, id := range slices.SortedFunc(maps.Keys(met), func(a, b crowd.KindID) int {
		x, y := proof.Kinds[a], proof.Kinds[b]
		return cmp.Or(cmp.Compare(m.Points[x.Point].PC, m.Points[y.Point].PC), slices.Compare(x.Locals, y.Locals), cmp.Compare(a, b))
	}) {
		axisOf[id] = c.addKind(m, proof.Kinds[id])
	}
	// A diagram stays narrow if what belongs together is close, such as a fork and the philosopher who takes it.
	slices.SortStableFunc(c.axes, func(a, b axis) int { return cmp.Compare(a.near, b.near) })
	position := map[axis]int{}
	for i, a := range c.axes {
		position[a] = i
	}
	for _, state := range states {
		meter(len(c.axes))
		b := make(box, len(c.axes))
		for i, a := range c.axes {
			if a.measure == sharedValue {
				b[i] = template.Only(proof.Shared[state.Shared][a.index])
			}
		}
		for _, g := range state.Groups {
			threads := template.Only(template.Value(g.Least))
			if g.Crowd {
				threads.Max = unlimited
			}
			b[position[axisOf[g.Kind]]] = threads
		}
		c.all = append(c.all, b)
	}
	c.limit = func(s state) {
		s.assume(union(c.all, func(level int, r template.Range) string { return c.axes[level].within(s, r) }))
	}
	return c.Crowds
}

// within says that a coordinate of a state is in a range.
func (a axis) within(s state, r template.Range) string {
	switch {
	case a.measure == sharedValue:
		return within(s.values[a.index], s.Vars[a.index].Type, r)
	case a.measure == threadsOfInnerKind:
		return within(moverIsInner(a.index, s.when), template.Boolean, r)
	case r.Max == unlimited:
		return s.atLeast(a.index, r.Min)
	}
	return and(s.atLeast(a.index, r.Min), not(s.atLeast(a.index, r.Max+1)))
}

// sharedAxes has the shared variables that the search has not forgotten, each near its first assignment.
func sharedAxes(m *model.Model) (axes []axis) {
	firstAssigned := map[template.Var]template.PC{}
	for pc, stmt := range slices.Backward(m.Stmts) {
		for _, a := range stmt.Assignments {
			firstAssigned[a.Target.Var] = template.PC(pc)
		}
	}
	for _, v := range m.Order {
		if m.IsShared(v) {
			axes = append(axes, axis{sharedValue, int(v), firstAssigned[v]})
		}
	}
	return axes
}

// addKind leaves open the locals that the search has forgotten.
func (c *boxes) addKind(m *model.Model, found crowd.Kind) axis {
	point := &m.Points[found.Point]
	k := kind{pc: point.PC}
	for v := range point.Live.EachSet() {
		k.locals = append(k.locals, setting{template.Var(v), found.Locals[int(v)-m.NumShared]})
	}
	list, counts := &c.kinds, threadsOfKind
	if point.Atomic {
		list, counts = &c.inner, threadsOfInnerKind
	}
	added := axis{counts, len(*list), k.pc}
	*list, c.axes = append(*list, k), append(c.axes, added)
	return added
}
