package lemma

import (
	"slices"

	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// Outline is a sliced model without the statements that do nothing, which are most of an abstraction's.
// What is forbidden at such a statement is just what is forbidden at the next one.
type Outline struct {
	*model.Model
	// standsFor has, for each point, its statement and the idle ones that lead to it.
	standsFor [][]template.PC
}

// Suits reports whether lemmas can prove a template's safety: it counts no threads and, if it has processes or
// invariants, does no more to passive threads than to broadcast what they all have.
func Suits(t *template.Template) bool {
	suits := true
	check := func(e *template.Expr) {
		suits = suits && !e.Has(template.Count)
		e.Reads(func(ref template.Ref) {
			suits = suits && (!ref.Passive || t.Vars[ref.Var].Process == template.Everyone)
		})
	}
	for _, invariant := range t.Invariants {
		(&template.Stmt{Cond: invariant.Holds, Faults: invariant.Faults}).Exprs(check)
	}
	for pc := range t.Stmts {
		stmt := &t.Stmts[pc]
		stmt.Exprs(check)
		for _, a := range stmt.Assignments {
			check(&template.Expr{Op: template.Read, Ref: a.Target})
		}
		suits = suits && (!stmt.PassiveCond || t.Roles == nil && len(t.Invariants) == 0)
	}
	return suits
}

// NewOutline returns the outline of a template that [Suits].
func NewOutline(t *template.Template) *Outline {
	t = impatient(t)
	whole := model.New(t, model.Sliced)
	skipTo := shortcuts(whole)
	o := &Outline{Model: model.New(redirected(t, skipTo), model.Sliced)}
	type site struct {
		pc     template.PC
		atomic bool
	}
	pointAt := map[site]model.PointID{}
	for _, p := range o.Points {
		pointAt[site{p.PC, p.Atomic}] = p.ID
	}
	o.standsFor = make([][]template.PC, len(o.Points))
	for _, p := range whole.Points {
		id := pointAt[site{skipTo(p.PC), p.Atomic}]
		o.standsFor[id] = append(o.standsFor[id], p.PC)
	}
	return o
}

// impatient returns a template with the same failures, in which an await is an assumption and an either is a goto.
func impatient(t *template.Template) *template.Template {
	copied := *t
	copied.Stmts = slices.Clone(t.Stmts)
	for pc := range copied.Stmts {
		switch kind := &copied.Stmts[pc].Kind; *kind {
		case template.Await:
			*kind = template.Assume
		case template.Either:
			*kind = template.Goto
		}
	}
	return &copied
}

// shortcuts returns a function that finds the first statement from one on that is not idle.
func shortcuts(m *model.Model) func(template.PC) template.PC {
	next, busy := map[template.PC]template.PC{}, map[template.PC]bool{}
	for i := range m.Points {
		if p := &m.Points[i]; idle(p) {
			next[p.PC] = p.Stmt.Next[p.Edges[0].Successor]
		} else {
			busy[p.PC] = true
		}
	}
	found := map[template.PC]template.PC{}
	var skipTo func(pc template.PC) template.PC
	skipTo = func(pc template.PC) template.PC {
		if _, known := found[pc]; !known {
			found[pc] = pc // which keeps one statement of an idle loop
			if to, idle := next[pc]; idle && !busy[pc] {
				found[pc] = skipTo(to)
			}
		}
		return found[pc]
	}
	return skipTo
}

func idle(p *model.Point) bool {
	plain := []template.Kind{template.Skip, template.Assign, template.Goto, template.Assume, template.Branch}
	return slices.Contains(plain, p.Stmt.Kind) && !p.CanFail() &&
		len(p.Assignments) == 0 && p.Cond == nil && len(p.Edges) == 1 && p.Edges[0].To != model.Ended
}

func redirected(t *template.Template, to func(template.PC) template.PC) *template.Template {
	copied := *t
	copied.Entry, copied.Roles, copied.Stmts = to(t.Entry), slices.Clone(t.Roles), slices.Clone(t.Stmts)
	for id := range copied.Roles {
		copied.Roles[id].Entry = to(copied.Roles[id].Entry)
	}
	for pc := range copied.Stmts {
		stmt := &copied.Stmts[pc]
		stmt.Next = slices.Clone(stmt.Next)
		for i, next := range stmt.Next {
			stmt.Next[i] = to(next)
		}
		if stmt.Kind == template.Spawn {
			stmt.Child = to(stmt.Child)
		}
	}
	return &copied
}

// places returns the statements for which some points stand.
func (o *Outline) places(points []model.PointID) (places []template.PC) {
	for _, id := range points {
		places = append(places, o.standsFor[id]...)
	}
	return places
}

// points lists those inside atomic sections, or those outside.
func (o *Outline) points(atomic bool) (points []model.PointID) {
	for i := range o.Points {
		if p := &o.Points[i]; p.Atomic == atomic {
			points = append(points, p.ID)
		}
	}
	return points
}

// unreached lists the statements that control never reaches inside an atomic section, or never outside.
func (o *Outline) unreached(atomic bool) (places []template.PC) {
	reached := make([]bool, len(o.Stmts))
	for _, pc := range o.places(o.points(atomic)) {
		reached[pc] = true
	}
	for pc := range template.PC(len(o.Stmts)) {
		if !reached[pc] {
			places = append(places, pc)
		}
	}
	return places
}

func (o *Outline) atomic(id model.PointID) bool { return id != model.Ended && o.Points[id].Atomic }
