package model

import (
	"slices"

	"bboom/internal/core/template"
)

// tidy takes out the points and the choices that do nothing.
func (m *Model) tidy() {
	m.bypassIdlePoints()
	if m.dropIdleLoops() {
		m.bypassIdlePoints()
	}
	if !m.Watched {
		m.fuseGuardedGotos()
	}
	m.dropUnreachable()
}

// bypassIdlePoints leads every edge past the statements that do nothing, and ends threads that no longer matter.
func (m *Model) bypassIdlePoints() {
	const unresolved = Ended - 1
	resolved := slices.Repeat([]PointID{unresolved}, len(m.Points))
	var passed []PointID
	resolve := func(e *Edge) {
		for passed = passed[:0]; e.To != Ended && resolved[e.To] == unresolved; {
			p := &m.Points[e.To]
			resolved[p.ID] = p.ID // so a cycle of idle points keeps one
			if !p.needed {
				resolved[p.ID] = Ended
			} else if m.idle(p) {
				passed, e.To = append(passed, p.ID), p.Edges[0].To
			}
		}
		if e.To != Ended {
			e.To = resolved[e.To]
		}
		for _, id := range passed {
			resolved[id] = e.To
		}
	}
	for i := range m.Starts {
		resolve(&m.Starts[i])
	}
	m.Start = m.Starts[0]
	for p := range m.reachable() {
		resolve(&p.Child)
		for j := range p.Edges {
			edge := p.Edges[j] // a copy, since an idle cycle may lead through this very edge
			resolve(&edge)
			p.Edges[j] = edge
		}
	}
}

// A thread's last statement is not idle: it ends an atomic section, and frees conditions on passive threads.
func (m *Model) idle(p *Point) bool {
	return len(p.Edges) == 1 && p.Edges[0].via != Ended && m.onlyMovesOn(p) && !m.seenToMove(p)
}

// onlyMovesOn reports whether a step does nothing but lead to another point, and needs nothing for that.
// To a watcher, the first step of a branch also gives up the other branches.
func (m *Model) onlyMovesOn(p *Point) bool {
	return len(p.Assignments) == 0 && p.Cond == nil && !p.CanFail() && !p.Spawns() && p.Atomic == p.atomicAfter() &&
		!p.Chooses() && (!p.head || !m.Watched)
}

// dropIdleLoops drops the choice to stay, as in "while (*) { skip; }". It matters only to progress.
func (m *Model) dropIdleLoops() (dropped bool) {
	for p := range m.reachable() {
		stays := func(e Edge) bool { return e.To == p.ID }
		leaves := func(e Edge) bool { return e.To != p.ID }
		if m.onlyMovesOn(p) && slices.ContainsFunc(p.Edges, stays) && slices.ContainsFunc(p.Edges, leaves) {
			p.Edges, dropped = slices.DeleteFunc(p.Edges, stays), true
		}
	}
	return dropped
}

// fuseGuardedGotos makes one branch of "goto a, b; a: assume c; b: assume !c", which is how Figure 1 spells "if".
// Unlike the assumptions, the branch never blocks, so a thread need not rest before it.
func (m *Model) fuseGuardedGotos() {
	for p := range m.reachable() {
		if p.Stmt.Kind != template.Goto || p.Cond != nil || len(p.Edges) != 2 {
			continue
		}
		first, second := m.assumption(p.Edges[0]), m.assumption(p.Edges[1])
		if first == nil || second == nil || !negates(first.Cond, second.Cond) && !negates(second.Cond, first.Cond) {
			continue
		}
		// An edge back to a bypassed point would hide the assumption from Bypassed.
		if first.Edges[0].To == first.ID || second.Edges[0].To == second.ID {
			continue
		}
		// Other edges may still lead to the assumptions, whose own a later pass may then close.
		first.ways, second.ways = slices.Clone(first.Edges), slices.Clone(second.Edges)
		p.Cond = first.Cond
		p.Edges[0].To, p.Edges[0].When = first.Edges[0].To, true
		p.Edges[1].To, p.Edges[1].When = second.Edges[0].To, false
	}
}

// assumption returns the point to which an edge leads, if it assumes something of no passive thread.
func (m *Model) assumption(e Edge) *Point {
	if e.To == Ended {
		return nil
	}
	p := &m.Points[e.To]
	if p.Stmt.Kind != template.Assume || p.Cond == nil || p.PassiveCond() || p.CanFail() || p.Edges[0].via == Ended {
		return nil
	}
	return p
}

func negates(a, b *template.Expr) bool { return a.Op == template.Not && sameExpr(a.Args[0], b) }

func sameExpr(a, b *template.Expr) bool {
	return a.Op == b.Op && a.Ref == b.Ref && a.Number == b.Number && slices.EqualFunc(a.Args, b.Args, sameExpr)
}
