package model

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"bboom/internal/core/template"
)

func (m *Model) keepEverything() {
	locals := map[template.ProcessID]*bitset.BitSet{}
	for i := range m.Points {
		p := &m.Points[i]
		if locals[p.Process] == nil {
			locals[p.Process] = bitset.New(uint(len(m.Vars))).FlipRange(uint(m.NumShared), uint(len(m.Vars)))
			m.keepOwned(locals[p.Process], p.Process)
		}
		p.Live = locals[p.Process]
	}
}

// keepOwned drops the locals of other processes.
func (m *Model) keepOwned(locals *bitset.BitSet, process template.ProcessID) {
	if process == template.Everyone {
		return
	}
	for v := range locals.EachSet() {
		locals.SetTo(v, m.Vars[v].Process.Includes(process))
	}
}

// slicer finds the least sets of live variables, kept assignments and needed points that are closed under dependence.
type slicer struct {
	*Model
	before predecessors
	// offered has, for each point, the assignments from which the kept ones are chosen.
	offered [][]template.Assignment
	// matters has the shared variables that are read, and the locals that are live where a thread can be passive.
	matters []bool
	// writers lists the points whose assignment to a variable is kept once the variable matters.
	writers [][]PointID
	// feeds lists, for each local, the passive variables from which a broadcast computes it.
	feeds map[template.Var][]template.Var
	// conditioned has the locals in counts and in conditions on passive threads, which are live wherever a thread can be passive.
	conditioned *bitset.BitSet
	pending     *worklist
	// draft is where update works out a set.
	draft *bitset.BitSet
}

func (m *Model) slice() {
	s := &slicer{
		Model: m, before: m.predecessors(), matters: make([]bool, len(m.Vars)), writers: make([][]PointID, len(m.Vars)),
		feeds: map[template.Var][]template.Var{}, conditioned: &bitset.BitSet{},
		offered: make([][]template.Assignment, len(m.Points)), pending: m.newWorklist(), draft: &bitset.BitSet{},
	}
	for p := range m.reachable() {
		s.offered[p.ID], p.Assignments, p.Live, p.needed = p.Assignments, nil, m.none, false
		s.index(p)
		s.pending.add(p.ID)
	}
	m.InvariantExprs(func(e *template.Expr) {
		s.noteConditioned(e)
		e.Reads(func(ref template.Ref) {
			if s.IsShared(ref.Var) {
				s.noteMatters(ref.Var)
			}
		})
	})
	s.settle(m.setBranchesAside())
}

// settle finds the fixpoint, and gives back to the branches that matter the conditions that were set aside.
func (s *slicer) settle(aside map[PointID]*template.Expr) {
	for round := 1; ; round++ {
		for id := range s.pending.backwards() { // as the facts flow
			s.update(&s.Points[id])
		}
		if s.Reduction < Merged {
			return
		}
		d, before := s.findDestinations(aside), len(aside)
		for id, cond := range aside {
			if d[id] == id || round == sliceRounds {
				s.Points[id].Cond = cond
				s.pending.add(id)
				delete(aside, id)
			}
		}
		if len(aside) == before {
			s.shortCut(d, aside)
			return
		}
	}
}

func (s *slicer) index(p *Point) {
	for _, a := range s.offered[p.ID] {
		if v := a.Target.Var; a.Target.Passive || s.IsShared(v) {
			s.writers[v] = append(s.writers[v], p.ID)
			a.Value.Reads(func(ref template.Ref) {
				if ref.Passive && ref.Var != v {
					s.feeds[v] = append(s.feeds[v], ref.Var)
				}
			})
		}
	}
	p.Expressions(s.noteConditioned) // it has no assignments yet
}

func (s *slicer) noteConditioned(e *template.Expr) {
	e.Reads(func(ref template.Ref) {
		if ref.Passive {
			s.conditioned.Set(uint(ref.Var))
		}
	})
}

func (s *slicer) noteMatters(v template.Var) {
	if !s.matters[v] {
		s.matters[v] = true
		for _, id := range s.writers[v] {
			s.pending.add(id)
		}
	}
}

func (s *slicer) update(p *Point) {
	live := s.draft.ClearAll()
	live.InPlaceUnion(s.LiveAt(p.Child.To))
	// A stuck thread can block others only inside an atomic section or through a condition on passive threads.
	needed := s.Reduction < Merged || !s.Monotone || p.Atomic || p.CanFail() || p.Spawns()
	for _, e := range p.Edges {
		live.InPlaceUnion(s.LiveAt(e.To))
		needed = needed || e.To != Ended && s.Points[e.To].needed
	}
	needed = s.keepAssignments(p, live) || needed
	if !needed {
		return
	}
	s.liveBefore(p, live)
	if !p.Atomic {
		s.closeUnderBroadcasts(live)
	}
	s.keepOwned(live, p.Process)
	if p.needed && p.Live.IsSuperSet(live) {
		return
	}
	p.needed = true
	if len(p.Edges) > 0 && s.LiveAt(p.Edges[0].To).SymmetricDifferenceCardinality(live) == 0 {
		p.Live = s.LiveAt(p.Edges[0].To) // most statements change nothing, so most sets are stored once
	} else {
		p.Live = live.Clone()
	}
	for _, id := range s.before.of(p.ID) {
		s.pending.add(id)
	}
}

// keepAssignments selects the assignments that can matter, and reports whether other threads can see one.
func (s *slicer) keepAssignments(p *Point, liveAfter *bitset.BitSet) (seen bool) {
	var constrained []template.Ref
	p.Cond.Reads(func(ref template.Ref) {
		if ref.Primed {
			constrained = append(constrained, template.Ref{Var: ref.Var, Passive: ref.Passive})
		}
	})
	idle := func(a template.Assignment) bool {
		if s.outward(a) && s.matters[a.Target.Var] || !s.outward(a) && liveAfter.Test(uint(a.Target.Var)) {
			return false
		}
		return !slices.Contains(constrained, a.Target)
	}
	p.Assignments = s.offered[p.ID]
	if slices.ContainsFunc(p.Assignments, idle) {
		p.Assignments = slices.DeleteFunc(slices.Clone(p.Assignments), idle)
	}
	return slices.ContainsFunc(p.Assignments, s.outward)
}

// outward reports whether an assignment is to anything but the thread's own locals.
func (m *Model) outward(a template.Assignment) bool {
	return a.Target.Passive || m.IsShared(a.Target.Var)
}

// liveBefore turns the locals live after a step into those live before it.
func (s *slicer) liveBefore(p *Point, live *bitset.BitSet) {
	for _, a := range p.Assignments {
		if !a.Target.Passive {
			live.Clear(uint(a.Target.Var))
		}
	}
	p.Expressions(func(e *template.Expr) {
		e.Reads(func(ref template.Ref) {
			switch {
			case s.IsShared(ref.Var):
				s.noteMatters(ref.Var)
			case !ref.Passive && (!ref.Primed || !p.Assigns(ref)):
				live.Set(uint(ref.Var))
			}
		})
	})
}

// closeUnderBroadcasts adds what other threads' steps can read from a thread that stands still.
func (s *slicer) closeUnderBroadcasts(live *bitset.BitSet) {
	live.InPlaceUnion(s.conditioned)
	var visit func(v template.Var)
	visit = func(v template.Var) {
		s.noteMatters(v)
		for _, source := range s.feeds[v] {
			if !live.Test(uint(source)) {
				live.Set(uint(source))
				visit(source)
			}
		}
	}
	for v := range live.EachSet() {
		visit(template.Var(v))
	}
}
