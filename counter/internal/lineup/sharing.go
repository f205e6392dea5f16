package lineup

import (
	"slices"

	"bboom/counter/internal/model"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// use is how a program uses one shared variable.
type use struct {
	readers, writers []*thread
	// asked has the constant with which each reader compares it.
	asked []template.Value
	// watched is whether an invariant reads it, and opaque whether its value is chosen, or used in any other way.
	watched, opaque bool
}

// findUses is indexed by variable.
func findUses(m *model.Model, threads []*thread) []use {
	uses := make([]use, len(m.Vars))
	for _, t := range threads {
		for _, p := range t.points {
			p.Expressions(func(e *template.Expr) { noteReads(uses, t, e, nil) })
			for _, a := range p.Assignments {
				u := &uses[a.Target.Var]
				u.writers, u.opaque = including(u.writers, t), u.opaque || a.Value.Has(template.Star) || a.Value.Has(template.Choose)
			}
		}
	}
	m.InvariantExprs(func(e *template.Expr) {
		e.Reads(func(ref template.Ref) { uses[ref.Var].watched = true })
	})
	return uses
}

// noteReads notes what a thread reads in e. If e is an operand of Equal, other is the other one.
func noteReads(uses []use, t *thread, e, other *template.Expr) {
	switch e.Op {
	case template.Read:
		uses[e.Ref.Var].noteRead(t, other)
	case template.Equal:
		noteReads(uses, t, e.Args[0], e.Args[1])
		noteReads(uses, t, e.Args[1], e.Args[0])
	default:
		for _, arg := range e.Args {
			noteReads(uses, t, arg, nil)
		}
	}
}

func (u *use) noteRead(t *thread, comparedTo *template.Expr) {
	var asked template.Value
	if comparedTo != nil && comparedTo.Op == template.Number {
		asked = comparedTo.Number
	} else {
		u.opaque = true
	}
	if last := len(u.readers) - 1; last >= 0 && u.readers[last] == t {
		u.opaque = u.opaque || u.asked[last] != asked
		return
	}
	u.opaque = u.opaque || slices.Contains(u.asked, asked)
	u.readers, u.asked = append(u.readers, t), append(u.asked, asked)
}

// fields decides how to store a shared variable.
// One that each reader only compares with a constant of its own, as in "victim == self", becomes an answer for each.
// Those, and a variable with one reader, matter only where that thread may read them before it writes them.
func (u *use) fields(m *model.Model, v template.Var) (fields []*field) {
	cell, variable := machine.Cell{Thread: machine.Nobody, Var: v}, &m.Vars[v]
	reduces := m.Reduction > model.Unreduced && !u.watched
	if !reduces || u.opaque || variable.Init.Size() > 1 || len(u.readers) < 2 {
		f := newField(cell, variable.Type.Range, variable.Init)
		f.users, f.writers = including(slices.Clone(u.readers), u.writers...), u.writers
		if reduces && len(u.readers) == 1 {
			f.keepFor(u.readers[0], liveness(u.readers[0].code, v))
		}
		return []*field{f}
	}
	for i, t := range u.readers {
		f := newField(cell, template.Bit.Range, template.Only(template.Truth(variable.Init.Min == u.asked[i])))
		f.isAnswer, f.asked, f.users, f.writers = true, u.asked[i], including([]*thread{t}, u.writers...), u.writers
		f.keepFor(t, liveness(t.code, v))
		t.copies[v], fields = f, append(fields, f)
	}
	return fields
}

// liveness says from which points a thread may read a shared variable before it writes it.
func liveness(c *code, v template.Var) func(model.PointID) bool {
	live := map[model.PointID]bool{}
	for _, p := range c.points {
		p.Expressions(func(e *template.Expr) {
			e.Reads(func(ref template.Ref) {
				if ref.Var == v {
					live[p.ID] = true
				}
			})
		})
	}
	for known := 0; known < len(live); {
		known = len(live)
		for _, p := range slices.Backward(c.points) {
			if !p.Assigns(template.Ref{Var: v}) && slices.ContainsFunc(p.Edges, func(e model.Edge) bool { return live[e.To] }) {
				live[p.ID] = true
			}
		}
	}
	return func(id model.PointID) bool { return live[id] }
}
