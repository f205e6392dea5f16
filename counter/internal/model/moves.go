package model

import (
	"maps"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// anchor says in which directions a step may fail to commute with the steps of other threads.
type anchor uint8

const (
	// notEarlier is a step that can only be put off, as one that takes a lock: Lipton's right mover.
	notEarlier anchor = 1 << iota
	// notLater is one that can only be brought forward, as one that frees a lock: a left mover.
	notLater
	fixed = notEarlier | notLater
)

func (m *Model) keepStepsApart() {
	for p := range m.reachable() {
		p.Visible, p.Rest = true, true
	}
	m.findMoves()
}

// findMoves adds the rests and the visible steps that the methods need, whatever commutes.
func (m *Model) findMoves() {
	broadcast := map[template.Var]bool{}
	for p := range m.reachable() {
		for _, a := range p.Assignments {
			if a.Target.Passive {
				broadcast[a.Target.Var] = true
			}
		}
		if m.Watched {
			p.Visible = !p.Chooses()
		}
	}
	m.Broadcast = slices.Sorted(maps.Keys(broadcast))
	if m.Reduction == Merged {
		m.restAfterAtomicSpawns()
		m.restBeforeDoubtfulAssertions()
		m.cutEagerCycles()
	}
	m.findDisturbers()
	m.numberPlaces()
}

// joinSteps decides where one move ends and the next begins.
func (s *sharing) joinSteps() {
	sections := s.findAtomicSections()
	for p := range s.reachable() {
		if sections.of[p.ID] == nil {
			// An assertion that passes does nothing, so it can join the next move. But a thread must rest before one that
			// reads what others write, so that it is tried in every state.
			a := s.anchorOf(p)
			p.Visible, p.Rest = a&notLater != 0 && !p.Asserts(), a&notEarlier != 0 || !s.runsOn(p)
		}
	}
	for _, section := range sections.all {
		a, runsOn := anchor(0), !s.loops(section)
		for _, id := range section.members {
			a, runsOn = a|s.anchorOf(&s.Points[id]), runsOn && s.runsOn(&s.Points[id])
		}
		for _, id := range section.members {
			p := &s.Points[id]
			p.Visible, p.Rest = a&notLater != 0, p.Atomic && p.Spawns() || !p.Atomic && (a&notEarlier != 0 || !runsOn)
		}
	}
}

// anchorOf says how a step can affect other threads or be affected by them.
func (s *sharing) anchorOf(p *Point) anchor {
	locking := s.lockingAt(p)
	exposed := p.Spawns() || p.PassiveCond()
	conflicts := func(u *use, others *accesses) bool {
		return !u.isLock && !s.alone[p.ID] && !others.exclude(locking.guards)
	}
	for _, a := range p.Assignments {
		u := &s.uses[a.Target.Var]
		exposed = exposed || u.broadcast || u.passivelyRead || u.inInvariant || conflicts(u, &u.all)
	}
	p.Expressions(func(e *template.Expr) {
		e.Reads(func(ref template.Ref) {
			u := &s.uses[ref.Var]
			exposed = exposed || u.broadcast || conflicts(u, &u.writes)
		})
		exposed = exposed || s.counts && e.Has(template.Count)
	})
	if exposed {
		return fixed
	}
	return locking.anchor
}

// runsOn reports whether a step that commutes with those before it may join the move that they belong to.
func (s *sharing) runsOn(p *Point) bool {
	if !s.Watched {
		return p.foregone()
	}
	// A failure that is not checked blocks. One that is may hide a broken invariant, which is worth it only to join a critical section.
	sure := len(p.Stmt.Faults) == 0 && (!p.Asserts() || p.Stmt.Cond.Op == template.True)
	return p.foregone() && !s.seenToMove(p) && (sure || s.Checks.Has(report.CheckSafety) && s.lockingAt(p).held != nil)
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

// restBeforeDoubtfulAssertions keeps an assertion from seeming reached by a move that passive threads then forbid.
func (m *Model) restBeforeDoubtfulAssertions() {
	m.flood(m.where((*Point).PassiveCond), func(p *Point, visit func(PointID)) {
		p.successors(func(id PointID) {
			next := &m.Points[id]
			next.Rest = next.Rest || next.Asserts() && !next.Atomic
			if next.passed() {
				visit(id)
			}
		})
	})
}

// cutEagerCycles puts a rest on every private loop, so that one that never ends cannot hide the step before it.
func (m *Model) cutEagerCycles() {
	for p := range m.reachable() {
		for _, e := range p.Edges {
			// Every cycle has an edge that does not lead to a higher number.
			if !p.Rest && e.To != Ended && e.To <= p.ID && !m.Points[e.To].Atomic {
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
