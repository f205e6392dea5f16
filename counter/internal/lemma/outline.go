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

// NewOutline returns the outline of a template.
func NewOutline(t *template.Template) *Outline {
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
	return slices.Contains(plain, p.Stmt.Kind) && len(p.Assignments) == 0 && p.Cond == nil && len(p.Edges) == 1 && p.Edges[0].To != model.Ended
}

func redirected(t *template.Template, to func(template.PC) template.PC) *template.Template {
	copied := *t
	copied.Entry, copied.Stmts = to(t.Entry), slices.Clone(t.Stmts)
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
