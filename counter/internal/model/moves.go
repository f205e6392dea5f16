package model

import (
	"maps"
	"math/bits"
	"slices"

	"bboom/internal/core/template"
)

// findMoves decides where one move ends and the next begins.
func (m *Model) findMoves() {
	x := m.findExposure()
	m.Broadcast = slices.Sorted(maps.Keys(x.broadcast))
	for p := range m.reachable() {
		// An assertion that passes does nothing, so it can join the next move. But a thread must rest before one that
		// reads what others write, so that it is tried in every state.
		exposed := x.touches(p)
		p.Visible = m.Reduction < Merged || p.Atomic || exposed && !p.Asserts()
		p.Rest = m.Reduction < Merged || p.Atomic && p.Spawns() || !p.Atomic && (exposed || !p.foregone())
		if m.Watched {
			// A failure that is not checked blocks.
			p.Visible, p.Rest = !p.Chooses(), p.Rest || !p.Atomic && (p.CanFail() || m.seenToMove(p))
		}
	}
	m.restAfterAtomicSpawns()
	m.cutEagerCycles()
	m.findDisturbers()
	m.numberPlaces()
}

// exposure says which variables other threads can write or read.
type exposure struct {
	*Model
	written, broadcast, passivelyRead map[template.Var]bool
}

func (m *Model) findExposure() exposure {
	x := exposure{m, map[template.Var]bool{}, map[template.Var]bool{}, map[template.Var]bool{}}
	noteReads := func(e *template.Expr) {
		e.Reads(func(ref template.Ref) { x.passivelyRead[ref.Var] = x.passivelyRead[ref.Var] || ref.Passive })
	}
	for p := range m.reachable() {
		for _, a := range p.Assignments {
			if v := a.Target.Var; a.Target.Passive {
				x.written[v], x.broadcast[v] = true, true
			} else if m.IsShared(v) {
				x.written[v] = true
			}
		}
		p.Expressions(noteReads)
	}
	m.InvariantExprs(noteReads)
	return x
}

// touches reports whether a step can affect other threads or be affected by them.
func (x exposure) touches(p *Point) bool {
	visible := p.Spawns() || p.Stmt.Kind == template.AtomicBegin || p.PassiveCond()
	for _, a := range p.Assignments {
		visible = visible || x.written[a.Target.Var] || x.passivelyRead[a.Target.Var]
	}
	p.Expressions(func(e *template.Expr) {
		e.Reads(func(ref template.Ref) { visible = visible || x.written[ref.Var] })
		visible = visible || x.counts && e.Has(template.Count)
	})
	return visible
}

// foregone reports whether a thread can always take this step, and has no choice of where it leads.
// A step that can block must wait, or it would undo the visible step before it. A choice waits to save states.
func (p *Point) foregone() bool {
	if p.Cond == nil {
		return len(p.Edges) == 1 && !p.Chooses()
	}
	chooses := false
	p.Cond.Walk(func(e *template.Expr) { chooses = chooses || e.Op == template.Star || e.Op == template.Choose })
	return len(p.Edges) == 2 && !chooses
}

// restAfterAtomicSpawns keeps a spawn apart from broadcasts, which would have to reach the child.
func (m *Model) restAfterAtomicSpawns() {
	for i := range m.Points {
		if p := &m.Points[i]; p.Atomic && p.Spawns() && p.Edges[0].To != Ended {
			m.Points[p.Edges[0].To].Rest = true
		}
	}
}

// cutEagerCycles puts a rest on every private loop, so that one that never ends cannot hide the step before it.
func (m *Model) cutEagerCycles() {
	for p := range m.reachable() {
		for _, e := range p.Edges {
			// Every cycle has an edge that does not lead to a higher number.
			if !p.Rest && !p.Atomic && e.To != Ended && e.To <= p.ID && !m.Points[e.To].Atomic {
				m.Points[e.To].Rest = m.Points[e.To].Rest || m.onEagerCycle(e.To, p.ID)
			}
		}
	}
}

// onEagerCycle reports whether a thread may get from head to tail without a rest. It gives up, with yes, on long paths.
func (m *Model) onEagerCycle(head, tail PointID) bool {
	const patience = 64
	seen := map[PointID]bool{}
	var reaches func(id PointID) bool
	reaches = func(id PointID) bool {
		if id == Ended || m.Points[id].Rest || seen[id] {
			return false
		}
		seen[id] = true
		return id == tail || len(seen) > patience || slices.ContainsFunc(m.Points[id].Edges, func(e Edge) bool { return reaches(e.To) })
	}
	return reaches(head)
}

func (m *Model) findDisturbers() {
	before := m.predecessors()
	var mark func(p *Point)
	mark = func(p *Point) {
		p.Disturbs = true
		for _, id := range before.of(p.ID) {
			if earlier := &m.Points[id]; !earlier.Disturbs && (!earlier.Visible || p.Atomic) {
				mark(earlier)
			}
		}
	}
	for i := range m.Points {
		if p := &m.Points[i]; !p.Disturbs && (p.Spawns() || slices.ContainsFunc(p.Assignments, m.outward)) {
			mark(p)
		}
	}
}

// PlaceOf returns the place of a statement in a model that is not merged.
func PlaceOf(pc template.PC) Place {
	if pc == template.End {
		return Absent
	}
	return firstPlace + Place(pc)
}

func (m *Model) numberPlaces() {
	stops := make([]bool, len(m.Points))
	for p := range m.reachable() {
		for _, e := range p.Edges {
			if e.To != Ended && (p.Visible || !p.Rest) && m.Points[e.To].Rest && !m.Points[e.To].Atomic {
				stops[e.To] = true
			}
		}
		if p.Child.To != Ended {
			stops[p.Child.To] = true
		}
	}
	for _, start := range m.Starts {
		if start.To != Ended {
			stops[start.To] = true
		}
	}
	limit := firstPlace
	for p := range m.reachable() {
		if stops[p.ID] {
			m.Stops, p.Place, limit = append(m.Stops, p.ID), limit, limit+1
		}
		if m.Reduction < Merged {
			p.Place = PlaceOf(p.PC)
		}
	}
	if m.Reduction < Merged {
		limit = PlaceOf(template.PC(len(m.Stmts)))
	}
	m.PlaceBits = bits.Len32(uint32(limit - 1))
}
