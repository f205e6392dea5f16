package model

import (
	"slices"

	"bboom/internal/core/template"
)

// lockSet is a few locks, each named by its variable.
type lockSet []template.Var

func (s lockSet) meets(other lockSet) bool {
	return slices.ContainsFunc(s, func(v template.Var) bool { return slices.Contains(other, v) })
}

func (s lockSet) includes(other lockSet) bool {
	return !slices.ContainsFunc(other, func(v template.Var) bool { return !slices.Contains(s, v) })
}

// accesses sums up some of the steps that use a variable.
type accesses struct {
	exist bool
	// guards has the locks that they all hold.
	guards lockSet
}

func (a *accesses) add(guards lockSet) {
	if !a.exist {
		a.exist, a.guards = true, guards
	} else if !guards.includes(a.guards) {
		a.guards = slices.DeleteFunc(slices.Clone(a.guards), func(v template.Var) bool { return !slices.Contains(guards, v) })
	}
}

// exclude reports whether none of the steps can happen while another thread holds some locks.
func (a *accesses) exclude(held lockSet) bool { return !a.exist || a.guards.meets(held) }

// use is how threads can get at each other through one variable.
type use struct {
	// writes and all are for a shared variable. They leave out what the first thread does while it is alone.
	writes, all accesses
	// broadcast and passivelyRead are for a local.
	broadcast, passivelyRead bool
	inInvariant, isLock      bool
}

// sharing says what may come between a thread's steps.
type sharing struct {
	*Model
	// uses is indexed by variable, and the rest by point.
	uses []use
	// alone is whether no other thread can have been started.
	alone []bool
	// locking is nil if there are no locks.
	locking []locking
}

// locking is what a point has to do with locks.
type locking struct {
	// held has those that any thread holds which stands here, and guards also those that the step is sure to take.
	held, guards lockSet
	// anchor is what the step's use of locks does to it as a mover.
	anchor anchor
}

// findSharing takes the locks as given.
func (m *Model) findSharing(locks lockSet, locking []locking) *sharing {
	s := &sharing{Model: m, uses: make([]use, len(m.Vars)), alone: m.findAlone(), locking: locking}
	for p := range m.reachable() {
		guards, company := s.lockingAt(p).guards, !s.alone[p.ID]
		for _, a := range p.Assignments {
			u := &s.uses[a.Target.Var]
			u.broadcast = u.broadcast || a.Target.Passive
			if company && m.IsShared(a.Target.Var) {
				u.writes.add(guards)
				u.all.add(guards)
			}
		}
		p.reads(func(ref template.Ref) {
			u := &s.uses[ref.Var]
			u.passivelyRead = u.passivelyRead || ref.Passive
			if company && m.IsShared(ref.Var) {
				u.all.add(guards)
			}
		})
	}
	m.InvariantExprs(func(e *template.Expr) {
		e.Reads(func(ref template.Ref) {
			u := &s.uses[ref.Var]
			u.inInvariant, u.passivelyRead = true, u.passivelyRead || ref.Passive
		})
	})
	for _, v := range locks {
		s.uses[v].isLock = true
	}
	return s
}

// RunByChildren says of each point whether a thread that another has started can come there.
func (m *Model) RunByChildren() []bool {
	var children []PointID
	for _, id := range m.where((*Point).Spawns) {
		children = append(children, m.Points[id].Child.To)
	}
	return m.flood(children, (*Point).successors)
}

func (m *Model) findAlone() (alone []bool) {
	if !m.OneStarts {
		return make([]bool, len(m.Points))
	}
	var after []PointID
	for _, id := range m.where((*Point).Spawns) {
		m.Points[id].successors(func(next PointID) { after = append(after, next) })
	}
	alone = m.flood(after, (*Point).successors)
	for id, company := range alone {
		alone[id] = !company
	}
	return alone
}

func (s *sharing) lockingAt(p *Point) locking {
	if s.locking == nil {
		return locking{}
	}
	return s.locking[p.ID]
}

// shields reports whether a lock keeps others from changing a shared variable while a thread stands at a point.
func (s *sharing) shields(p *Point, v template.Var) bool {
	held := s.lockingAt(p).held
	if s.uses[v].isLock {
		return slices.Contains(held, v)
	}
	return held.meets(s.uses[v].writes.guards)
}

// keeps reports whether what a thread knows of a variable stays true, and of use, while it stands at a point.
func (s *sharing) keeps(p *Point, v template.Var) bool {
	if s.IsShared(v) {
		return p.Atomic || s.alone[p.ID] || s.shields(p, v)
	}
	return !s.uses[v].broadcast && p.Live.Test(uint(v))
}

func (p *Point) reads(visit func(template.Ref)) {
	p.Expressions(func(e *template.Expr) { e.Reads(visit) })
}

// sharedAccesses lists, for each shared variable, the points that read or write it.
func (m *Model) sharedAccesses(wanted func(template.Var) bool) [][]PointID {
	points := make([][]PointID, m.NumShared)
	for p := range m.reachable() {
		note := func(ref template.Ref) {
			if v := ref.Var; m.IsShared(v) && wanted(v) && (points[v] == nil || points[v][len(points[v])-1] != p.ID) {
				points[v] = append(points[v], p.ID)
			}
		}
		p.reads(note)
		for _, a := range p.Assignments {
			note(a.Target)
		}
	}
	return points
}

func (p *Point) readsVar(v template.Var) (reads bool) {
	p.reads(func(ref template.Ref) { reads = reads || ref.Var == v })
	return reads
}

func (p *Point) writesVar(v template.Var) bool { return p.Assigns(template.Ref{Var: v}) }
