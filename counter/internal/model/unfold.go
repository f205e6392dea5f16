package model

import (
	"slices"

	"bboom/internal/core/template"
)

// unfold makes a point for each statement that control can reach, once inside atomic sections and once outside.
func (m *Model) unfold() {
	const unseen, open = Ended - 1, Ended - 2
	ids := slices.Repeat([]PointID{unseen}, 2*len(m.Stmts))
	idOf := func(pc template.PC, atomic bool) *PointID {
		if atomic {
			return &ids[2*pc+1]
		}
		return &ids[2*pc]
	}
	var process template.ProcessID
	var visit func(pc template.PC, atomic bool)
	visit = func(pc template.PC, atomic bool) {
		if pc == template.End || *idOf(pc, atomic) != unseen {
			return
		}
		*idOf(pc, atomic) = open
		p := newPoint(&m.Stmts[pc], pc, atomic)
		p.Process = process
		if p.Spawns() {
			visit(p.Stmt.Child, false)
		}
		for _, e := range slices.Backward(p.Edges) {
			visit(p.Stmt.Next[e.Successor], p.atomicAfter())
		}
		m.Points = append(m.Points, p)
	}
	for _, role := range slices.Backward(m.Cast()) {
		process = role.Process
		visit(role.Entry, false)
	}

	slices.Reverse(m.Points)
	for i := range m.Points {
		p := &m.Points[i]
		p.ID, *idOf(p.PC, p.Atomic) = PointID(i), PointID(i)
	}
	link := func(e *Edge, pc template.PC, atomic bool) {
		e.To, e.via = Ended, Ended
		if pc != template.End {
			e.To, e.via = *idOf(pc, atomic), *idOf(pc, atomic)
		}
	}
	m.Starts = make([]Edge, len(m.Cast()))
	for id, role := range m.Cast() {
		link(&m.Starts[id], role.Entry, false)
	}
	m.Start, m.Monotone = m.Starts[0], !m.Watched
	for i := range m.Points {
		p := &m.Points[i]
		for j := range p.Edges {
			link(&p.Edges[j], p.Stmt.Next[p.Edges[j].Successor], p.atomicAfter())
			if p.Chooses() {
				m.Points[p.Edges[j].To].head = true
			}
		}
		link(&p.Child, template.End, false)
		if p.Spawns() {
			link(&p.Child, p.Stmt.Child, false)
		}
		m.Monotone = m.Monotone && !p.PassiveCond()
	}
}

func newPoint(stmt *template.Stmt, pc template.PC, atomic bool) Point {
	p := Point{PC: pc, Stmt: stmt, Atomic: atomic}
	if !p.Asserts() {
		p.Cond = stmt.Cond
	}
	canBeFalse, canBeTrue, constant := constantValues(p.Cond)
	if constant {
		p.Cond = nil
	}
	for successor := range stmt.Next {
		when := successor == 0 || stmt.Kind != template.Branch
		if !constant || when && canBeTrue || !when && canBeFalse {
			p.Edges = append(p.Edges, Edge{Successor: successor, When: when})
		}
	}
	return p
}

// constantValues recognises no condition, a literal, and negations of one.
func constantValues(e *template.Expr) (canBeFalse, canBeTrue, constant bool) {
	switch {
	case e == nil:
		return false, true, true
	case e.Op == template.Not:
		canBeTrue, canBeFalse, constant = constantValues(e.Args[0])
		return canBeFalse, canBeTrue, constant
	}
	return e.Op != template.True, e.Op != template.False, e.Op == template.False || e.Op == template.True || e.Op == template.Star
}

func (p *Point) atomicAfter() bool {
	return p.Stmt.Kind == template.AtomicBegin || p.Atomic && p.Stmt.Kind != template.AtomicEnd
}

// predecessors lists, for each point, those with an edge to it or that spawn a thread there.
func (m *Model) predecessors() [][]PointID {
	before := make([][]PointID, len(m.Points))
	for i := range m.Points {
		p := &m.Points[i]
		for _, e := range p.Edges {
			if e.To != Ended {
				before[e.To] = append(before[e.To], p.ID)
			}
		}
		if p.Child.To != Ended {
			before[p.Child.To] = append(before[p.Child.To], p.ID)
		}
	}
	return before
}
