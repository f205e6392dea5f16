package model

import (
	"slices"

	"bboom/internal/core/template"
)

// A shared variable is scratch if no thread reads what another, or an earlier critical section, has left in it.
// It is then forgotten after its last use, as a local would be.

// To give one of many variables its initial value again rebuilds a long BDD. To give it any value keeps the BDD short.
const fewScratch = 32

type scratchFinder struct {
	*sharing
	before predecessors
	// liveFor has, for each point, the last variable that was found live there, plus one.
	liveFor []template.Var
	isEntry []bool
	visits  int
}

func (s *sharing) forgetScratch() {
	if s.locking == nil && s.where(func(p *Point) bool { return p.Atomic }) == nil {
		return
	}
	f := &scratchFinder{
		sharing: s, before: s.predecessors(), liveFor: make([]template.Var, len(s.Points)),
		isEntry: s.flood(s.entries(), func(*Point, func(PointID)) {}), visits: visitsPerPoint*len(s.Points) + spareVisits,
	}
	var scratch []template.Var
	deaths := map[template.Var][]PointID{}
	for i, accesses := range s.sharedAccesses(func(v template.Var) bool { return !s.uses[v].isLock && !s.uses[v].inInvariant }) {
		v := template.Var(i)
		if s.Watched && s.Vars[v].Init.Size() > 1 { // its lanes would try each value
			continue
		}
		if live := f.liveRange(v, accesses); live != nil {
			scratch, deaths[v] = append(scratch, v), f.deaths(v, accesses, live)
		}
	}
	if len(scratch) > fewScratch && !s.Watched {
		s.Scratch = scratch
	}
	for _, v := range scratch {
		blank := template.Assignment{Target: template.Ref{Var: v}, Value: s.Vars[v].InitExpr()}
		if s.Scratch != nil {
			blank.Value = template.Apply(template.Star)
		}
		for _, id := range deaths[v] {
			p := &s.Points[id]
			replaced := func(a template.Assignment) bool { return a.Target == blank.Target }
			p.Assignments = append(slices.DeleteFunc(slices.Clone(p.Assignments), replaced), blank)
		}
	}
}

func (f *scratchFinder) isLive(id PointID, v template.Var) bool {
	return id != Ended && f.liveFor[id] == v+1
}

// liveRange lists the points from which a thread may read a variable before it writes it. It is nil unless that is scratch.
func (f *scratchFinder) liveRange(v template.Var, accesses []PointID) (live []PointID) {
	add := func(id PointID) {
		if !f.isLive(id, v) {
			f.liveFor[id], live = v+1, append(live, id)
		}
	}
	for _, id := range accesses {
		if f.Points[id].readsVar(v) {
			add(id)
		}
	}
	for i := 0; i < len(live); i++ { //nolint:intrange // the loop adds points
		p := &f.Points[live[i]]
		f.visits--
		if f.visits < 0 || f.isEntry[p.ID] || !p.Atomic && !f.lockingAt(p).held.meets(f.uses[v].all.guards) {
			return nil
		}
		for _, id := range f.before.of(p.ID) {
			if !f.Points[id].writesVar(v) {
				add(id)
			}
		}
	}
	return live
}

// deaths lists the steps that can forget a variable: its last uses, and the first of a branch that has none.
func (f *scratchFinder) deaths(v template.Var, accesses, live []PointID) (deaths []PointID) {
	candidates := slices.Clone(accesses)
	for _, id := range live {
		if p := &f.Points[id]; len(p.Edges) > 1 {
			p.successors(func(next PointID) {
				if guards := f.uses[v].all.guards; len(guards) > 0 && f.lockingAt(&f.Points[next]).held.includes(guards) {
					candidates = append(candidates, next)
				}
			})
		}
	}
	return slices.DeleteFunc(candidates, func(id PointID) bool {
		p, constrained := &f.Points[id], false
		p.Cond.Reads(func(ref template.Ref) { constrained = constrained || ref.Primed && ref.Var == v })
		return constrained || p.Spawns() || p.Chooses() || p.TouchesPassive() ||
			slices.ContainsFunc(p.Edges, func(e Edge) bool { return f.isLive(e.To, v) })
	})
}
