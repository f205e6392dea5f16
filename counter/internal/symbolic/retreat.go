package symbolic

import (
	"cmp"
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
)

// Retreat follows one thread's moves backwards, to the states from which a move can fail or end in a goal.
// It keeps what it has found, so the goal may only grow from one sweep to the next.
type Retreat struct {
	Walker
	failing  func(*model.Point) bdd.Func
	preimage Preimage
	// stages run against the flow of control.
	stages []*stage
}

// Preimage returns the states from which the step along one of a point's edges can lead into a goal.
type Preimage func(p *model.Point, edge int, goal bdd.Func) bdd.Func

// stage is a node of a move, with the states there that lead to a failure or the goal.
type stage struct {
	Node
	starts bool
	doomed bdd.Func
	exits  []exit
}

type exit struct {
	// to is nil if the move ends.
	to *stage
	// goal is the latest of which the preimage was taken.
	goal bdd.Func
}

// NewRetreat prepares for the moves that begin at some points. None of them rests in an atomic section.
func (s Walker) NewRetreat(starts []model.PointID, failing func(*model.Point) bdd.Func, preimage Preimage) *Retreat {
	r := &Retreat{Walker: s, failing: failing, preimage: preimage}
	known := map[Node]*stage{}
	stageOf := func(n Node) *stage {
		if known[n] == nil {
			known[n] = &stage{Node: n}
			r.stages = append(r.stages, known[n])
		}
		return known[n]
	}
	for _, id := range starts {
		stageOf(Node{Point: id}).starts = true
	}
	for i := 0; i < len(r.stages); i++ {
		from := r.stages[i]
		p := &s.Model.Points[from.Point]
		from.exits = make([]exit, len(p.Edges))
		for edge, e := range p.Edges {
			if next := (Node{Point: e.To, committed: from.committed || p.Visible}); !s.endsMove(next, false) {
				from.exits[edge].to = stageOf(next)
			}
		}
	}
	slices.SortStableFunc(r.stages, func(a, b *stage) int { return cmp.Compare(b.Point, a.Point) })
	return r
}

// Sweep takes each step back once, and reports whether it found anything new; a loop needs several sweeps.
// It asks goal for the states in which a move should end at a point, and tells found of those in which one begins.
func (r *Retreat) Sweep(goal func(model.PointID) bdd.Func, found func(model.PointID, bdd.Func)) (grew bool) {
	for _, st := range r.stages {
		p, before := &r.Model.Points[st.Point], st.doomed
		if before == bdd.False && p.CanFail() {
			st.doomed = r.failing(p)
		}
		for edge := range st.exits {
			e := &st.exits[edge]
			var after bdd.Func
			if e.to != nil {
				after = e.to.doomed
			} else {
				after = goal(p.Edges[edge].To)
			}
			if after != e.goal {
				e.goal, st.doomed = after, r.Or(st.doomed, r.preimage(p, edge, after))
			}
		}
		if st.doomed != before {
			grew = true
			if st.starts {
				found(st.Point, st.doomed)
			}
		}
	}
	return grew
}

// Repeat sweeps until it finds nothing new or has swept so many times.
func (r *Retreat) Repeat(sweeps int, goal func(model.PointID) bdd.Func, found func(model.PointID, bdd.Func)) {
	for sweeps > 0 && r.Sweep(goal, found) {
		sweeps--
	}
}
