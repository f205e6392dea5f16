package model

import (
	"slices"

	"bboom/internal/core/template"
)

// A lock is a shared variable with one value that means free. A thread that changes it from that value owns it until
// it puts that value back, and no other thread changes it in between. Nothing else is asked, so the statements may be any.

// Each value that a lock is given is a case of its own, so they must be few. One with several names its owner.
const mostLockValues = 65

// Trying a variable visits only the points at which it may be held. But locks can nest deeply, so the visits are bounded.
const visitsPerPoint, spareVisits = 32, 1 << 17

// findLocks needs the facts that hold at each point whoever holds what.
func (m *Model) findLocks(general []knowledge) *sharing {
	s := m.findSharing(nil, nil)
	tested := s.testedAndSet()
	if !slices.Contains(tested, true) {
		return s
	}
	t := newTrial(s, general)
	var locks lockSet
	locking := make([]locking, len(m.Points))
	for v, accesses := range m.sharedAccesses(func(v template.Var) bool { return tested[v] }) {
		for _, free := range freeValues(&m.Vars[v]) {
			if accesses != nil && t.isLock(template.Var(v), free, accesses) {
				locks = append(locks, template.Var(v))
				t.record(locking)
				break
			}
		}
	}
	if locks == nil {
		return s
	}
	return m.findSharing(locks, locking)
}

// testedAndSet says of each shared variable whether one step can both read and write it.
func (s *sharing) testedAndSet() []bool {
	tested, readInSection := make([]bool, s.NumShared), make([]bool, len(s.Vars))
	for p := range s.reachable() {
		if p.Atomic {
			p.reads(func(ref template.Ref) { readInSection[ref.Var] = true })
		}
	}
	for p := range s.reachable() {
		for _, a := range p.Assignments {
			if v := a.Target.Var; s.IsShared(v) && !tested[v] && !s.alone[p.ID] && s.Vars[v].Init.Size() <= mostLockValues {
				tested[v] = p.Atomic && readInSection[v] || p.readsVar(v)
			}
		}
	}
	return tested
}

// freeValues lists those that may mean free, the likeliest first.
func freeValues(v *template.Variable) []template.Value {
	if v.Type.Size() == 2 {
		return []template.Value{v.Init.Min, v.Type.Min + v.Type.Max - v.Init.Min}
	}
	return []template.Value{v.Init.Min}
}

// record adds the lock that was just confirmed. A point that no thread comes to may be said to hold anything.
func (t *trial) record(all []locking) {
	observed := t.observed()
	for _, id := range t.touched {
		at, l := &t.at[id], &all[id]
		if !at.inRegion {
			continue
		}
		if at.onlyOwners() {
			l.held = append(l.held, t.lock)
		}
		if at.onlyOwners() || !at.passesWithout && !t.Points[id].CanFail() {
			l.guards = append(l.guards, t.lock)
		}
		if at.tries {
			l.anchor |= notEarlier
		}
		if at.releases {
			l.anchor |= notLater
		}
		if at.peeks || observed && (at.tries || at.releases) {
			l.anchor = fixed
		}
	}
}
