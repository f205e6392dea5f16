package model

import (
	"slices"

	"bboom/internal/core/template"
)

// unfold makes a point for each statement that control can reach, once inside atomic sections and once outside.
func (m *Model) unfold() {
	sites, ids := m.postorder()
	m.Points = make([]Point, len(sites))
	edges := 0
	for _, s := range sites {
		edges += len(m.Stmts[s.pc].Next)
	}
	store := make([]Edge, 0, edges)
	for i, s := range slices.Backward(sites) {
		id, stmt, begin := PointID(len(sites)-1-i), &m.Stmts[s.pc], len(store)
		store = appendEdges(store, stmt)
		m.Points[id] = Point{
			ID: id, PC: s.pc, Stmt: stmt, Atomic: s.atomic, Process: s.process,
			Assignments: stmt.Assignments, Cond: guardOf(stmt), Edges: slices.Clip(store[begin:]), needed: true,
		}
		*ids.of(s.pc, s.atomic) = id
	}
	link := func(e *Edge, pc template.PC, atomic bool) {
		e.To, e.via = Ended, Ended
		if pc != template.End {
			e.To, e.via = *ids.of(pc, atomic), *ids.of(pc, atomic)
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

// site is a point that has no number yet.
type site struct {
	pc      template.PC
	atomic  bool
	process template.ProcessID
}

// siteIDs has two entries for each statement.
type siteIDs []PointID

func (ids siteIDs) of(pc template.PC, atomic bool) *PointID {
	if atomic {
		return &ids[2*pc+1]
	}
	return &ids[2*pc]
}

// postorder searches depth first, with a stack of its own, since a program may be one long path.
func (m *Model) postorder() (finished []site, ids siteIDs) {
	const unseen, seen = Ended - 1, Ended - 2
	type task struct {
		site
		finishes bool
	}
	ids, finished = slices.Repeat(siteIDs{unseen}, 2*len(m.Stmts)), make([]site, 0, len(m.Stmts))
	var stack []task
	var edges []Edge
	for _, role := range m.Cast() {
		stack = append(stack, task{site: site{role.Entry, false, role.Process}})
	}
	for len(stack) > 0 {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case top.finishes:
			finished = append(finished, top.site)
		case top.pc != template.End && *ids.of(top.pc, top.atomic) == unseen:
			stmt := &m.Stmts[top.pc]
			*ids.of(top.pc, top.atomic), stack, edges = seen, append(stack, task{top.site, true}), appendEdges(edges[:0], stmt)
			for _, e := range edges {
				stack = append(stack, task{site: site{stmt.Next[e.Successor], atomicAfter(stmt, top.atomic), top.process}})
			}
			if stmt.Kind == template.Spawn {
				stack = append(stack, task{site: site{stmt.Child, false, top.process}})
			}
		}
	}
	return finished, ids
}

// guardOf returns the condition of a statement's edges, unless it is constant.
func guardOf(stmt *template.Stmt) *template.Expr {
	if _, _, constant := constantValues(stmt.Cond); constant || stmt.Kind == template.Assert {
		return nil
	}
	return stmt.Cond
}

// appendEdges leaves out those that a constant condition closes.
func appendEdges(edges []Edge, stmt *template.Stmt) []Edge {
	for successor := range stmt.Next {
		when := successor == 0 || stmt.Kind != template.Branch
		if stmt.Kind == template.Assert || mayBe(stmt.Cond, when) {
			edges = append(edges, Edge{Successor: successor, When: when})
		}
	}
	return edges
}

// mayBe is false only for a constant of the other value.
func mayBe(e *template.Expr, value bool) bool {
	canBeFalse, canBeTrue, _ := constantValues(e)
	return value && canBeTrue || !value && canBeFalse
}

// constantValues recognises no condition, which closes no edge, a literal, and negations of one.
func constantValues(e *template.Expr) (canBeFalse, canBeTrue, constant bool) {
	switch {
	case e == nil:
		return true, true, true
	case e.Op == template.Not:
		canBeTrue, canBeFalse, constant = constantValues(e.Args[0])
		return canBeFalse, canBeTrue, constant
	}
	return e.Op != template.True, e.Op != template.False, e.Op == template.False || e.Op == template.True || e.Op == template.Star
}

func (p *Point) atomicAfter() bool { return atomicAfter(p.Stmt, p.Atomic) }

func atomicAfter(stmt *template.Stmt, atomicBefore bool) bool {
	return stmt.Kind == template.AtomicBegin || atomicBefore && stmt.Kind != template.AtomicEnd
}
