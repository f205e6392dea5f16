package model

import (
	"slices"

	"bboom/internal/core/template"
)

// bypassIdlePoints leads every edge past the statements that do nothing, and ends threads that no longer matter.
func (m *Model) bypassIdlePoints() {
	const unresolved = Ended - 1
	resolved := slices.Repeat([]PointID{unresolved}, len(m.Points))
	var resolve func(id PointID) PointID
	resolve = func(id PointID) PointID {
		if id == Ended || !m.Points[id].needed {
			return Ended
		}
		if resolved[id] == unresolved {
			resolved[id] = id // so a cycle of idle points keeps one
			if p := &m.Points[id]; m.idle(p) {
				resolved[id] = resolve(p.Edges[0].via)
			}
		}
		return resolved[id]
	}
	for i := range m.Starts {
		m.Starts[i].To = resolve(m.Starts[i].via)
	}
	m.Start = m.Starts[0]
	for i := range m.Points {
		p := &m.Points[i]
		p.Child.To = resolve(p.Child.via)
		for j := range p.Edges {
			p.Edges[j].To = resolve(p.Edges[j].via)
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
func (m *Model) dropIdleLoops() {
	for i := range m.Points {
		p := &m.Points[i]
		stays := func(e Edge) bool { return e.To == p.ID }
		if m.onlyMovesOn(p) && slices.ContainsFunc(p.Edges, func(e Edge) bool { return !stays(e) }) {
			p.Edges = slices.DeleteFunc(p.Edges, stays)
		}
	}
}

// fuseGuardedGotos makes one branch of "goto a, b; a: assume c; b: assume !c", which is how Figure 1 spells "if".
// Unlike the assumptions, the branch never blocks, so a thread need not rest before it.
func (m *Model) fuseGuardedGotos() {
	for i := range m.Points {
		p := &m.Points[i]
		if p.Stmt.Kind != template.Goto || len(p.Edges) != 2 {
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
		p.Cond = first.Cond
		p.Edges[0].To = first.Edges[0].To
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
