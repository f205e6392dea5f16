package model

import "slices"

// atomicSections groups the points that can be part of one step.
type atomicSections struct {
	all []*atomicSection
	// of is indexed by point. It is nil for one that is a step by itself.
	of []*atomicSection
}

// atomicSection is as many sections of the source as jumps connect.
type atomicSection struct {
	// starts are the points that begin it, which are not atomic themselves. They are among the members.
	starts, members []PointID
}

func (m *Model) findAtomicSections() *atomicSections {
	s := &atomicSections{of: make([]*atomicSection, len(m.Points))}
	inner := m.where(func(p *Point) bool { return p.Atomic })
	if inner == nil {
		return s
	}
	before := m.predecessors()
	for _, seed := range inner {
		if s.of[seed] != nil {
			continue
		}
		section := &atomicSection{}
		add := func(id PointID) {
			if s.of[id] == nil {
				s.of[id], section.members = section, append(section.members, id)
			}
		}
		add(seed)
		for i := 0; i < len(section.members); i++ { //nolint:intrange // the loop adds members
			p := &m.Points[section.members[i]]
			p.successors(func(id PointID) {
				if m.Points[id].Atomic {
					add(id)
				}
			})
			if !p.Atomic {
				section.starts = append(section.starts, p.ID)
				continue
			}
			for _, id := range before.of(p.ID) {
				add(id)
			}
		}
		s.all = append(s.all, section)
	}
	return s
}

// startsOf lists the points at which a step through p can begin.
func (s *atomicSections) startsOf(p *Point) []PointID {
	if p.Atomic {
		return s.of[p.ID].starts
	}
	return []PointID{p.ID}
}

// loops reports whether a way through the section may come to a point twice.
func (m *Model) loops(section *atomicSection) bool {
	return slices.ContainsFunc(section.members, func(id PointID) bool {
		return slices.ContainsFunc(m.Points[id].Edges, func(e Edge) bool { return e.To != Ended && e.To <= id && m.Points[e.To].Atomic })
	})
}
