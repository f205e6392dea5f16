package lower

import (
	"cmp"

	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
	"bboom/lang/internal/term"
)

// stores gathers the writes of an assignment into one value for each cell.
type stores struct {
	assignments []template.Assignment
	// slots has the place of each cell in assignments, and the target that put it there.
	slots map[template.Ref]slot
	// arrays has the writes to each array, by its first cell.
	arrays map[template.Ref][]write
}

type slot struct {
	position int
	target   *syntax.Expr
}

func (a *assignment) record(target *syntax.Expr, w write) {
	if w.variable == nil || a.exhausted(w.pos) {
		return
	}
	a.risk(w.passive, a.passiveIn(w.process), w.risk)
	first := template.Ref{Var: w.variable.first, Passive: w.passive}
	if earlier, seen := a.slots[first]; seen && earlier.target != target && w.variable.length == 0 {
		a.assignedTwice(w.place)
	}
	if w.variable.length > 0 {
		a.collide(first, w)
	}
	// A process's own local needs no guard, because the other threads do not have it.
	guard := term.True
	if a.out.Vars[first.Var].Process == template.Everyone {
		guard = a.passiveIn(w.process)
	}
	cell := func(offset template.Value) template.Ref {
		return template.Ref{Var: first.Var + template.Var(offset), Passive: w.passive}
	}
	if w.index.Op == template.Number { // outside the array, the step only fails
		a.store(target, cell(min(max(w.index.Number, 0), template.Value(max(w.variable.length-1, 0)))), guard, w.value)
		return
	}
	for offset := range template.Value(w.variable.length) {
		a.store(target, cell(offset), a.build.And(guard, a.build.Apply(template.Equal, w.index, template.Constant(offset))), w.value)
	}
}

func (l *lowerer) assignedTwice(p place) {
	l.errorf(p.pos, "%q is assigned twice in one statement", p.name)
}

// risk notes the risk of what is evaluated once, or once for each passive thread of which among holds.
func (a *assignment) risk(passive bool, among *template.Expr, r term.Risk) {
	if passive {
		r = a.build.ForEach(among, r)
	}
	if r.Faults != nil {
		a.risks = append(a.risks, r)
	}
}

// store gives a cell a value where a guard holds. Unless the step fails, no two guards of a cell hold at once.
func (a *assignment) store(target *syntax.Expr, cell template.Ref, guard, value *template.Expr) {
	if a.slots == nil {
		a.slots = map[template.Ref]slot{}
	}
	s, seen := a.slots[cell]
	if !seen {
		s = slot{len(a.assignments), target}
		a.slots[cell], a.assignments = s, append(a.assignments, template.Assignment{Target: cell})
	}
	assigned := &a.assignments[s.position]
	switch {
	case guard.Op == template.True:
		assigned.Value = value
	case seen:
		assigned.Value = a.build.Apply(template.Ite, guard, value, assigned.Value)
	default:
		assigned.Value = a.build.Apply(template.Ite, guard, value, a.build.Read(cell))
	}
}

// collide makes it a fault for a write to meet an earlier one in a cell of their array.
func (a *assignment) collide(first template.Ref, w write) {
	if a.arrays == nil {
		a.arrays = map[template.Ref][]write{}
	}
	a.build.Work += len(a.arrays[first])
	for _, earlier := range a.arrays[first] {
		same := a.build.Equal(earlier.index, w.index)
		if same.Op != template.False && (earlier.process == nil || w.process == nil || earlier.process == w.process) {
			fault := template.Fault{When: same, Rule: "two targets of one assignment must not be the same cell of " + w.name}
			a.risk(w.passive, a.passiveIn(cmp.Or(w.process, earlier.process)), a.build.Fails(fault))
		}
	}
	a.arrays[first] = append(a.arrays[first], w)
}
