package views

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/circuit"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/core/template"
)

// WorthInducing reports whether a model has so many values that a forward search may be slow.
func WorthInducing(m *model.Model) bool {
	const manyBits, manyDataBits = 16, 10
	bits := symbolic.Bits(m, m.Order)
	return m.Net == nil && (bits >= manyBits || bits >= manyDataBits && symbolic.Bits(m, dataOf(m, controlBits)) >= manyDataBits)
}

// largestInduction is the most threads in a view. Wide data makes more too dear.
const largestInduction = 3

// Induce looks for views that prove safety without counting through the values of the data. Unlike [Prove], it
// allows processes and invariants, but no count. It returns nil if it finds none, which says nothing about the program.
func Induce(m *model.Model, meter func(int)) *Invariant {
	if !understands(m) {
		return nil
	}
	data := dataOf(m, controlBits)
	for k := 1; k <= largestInduction; k++ {
		if in := strengthen(m, k, data, meter); in != nil && in.confirm() {
			return in.invariant()
		}
	}
	return nil
}

func understands(m *model.Model) bool {
	understood := true
	check := func(e *template.Expr) { understood = understood && !e.Has(template.Count) }
	m.InvariantExprs(check)
	for i := 0; m.Watched && i < len(m.Points); i++ {
		m.Points[i].Expressions(check)
		understood = understood && !m.Points[i].PassiveCond()
	}
	return understood
}

// strengthen returns an induction that has found views of k threads, or nil.
func strengthen(m *model.Model, k int, data []template.Var, meter func(int)) *induction {
	in := newInduction(m, k, meter)
	for i := range m.Points {
		if in.Tangled(&m.Points[i]) {
			return nil
		}
	}
	in.prepare(data)
	if !in.exclude(in.Broken(), in.fails) {
		return nil
	}
	in.excludeIdleAssertions()
	return in
}

type induction struct {
	*abstraction
	// start has the initial views. outline has all that can occur if the data takes any value after each move.
	start, outline bdd.Func
	// excluded is the part of the outline that is left out of the invariant.
	excluded   bdd.Func
	sharedData bdd.Set
	// swaps exchange the threads in neighbouring slots.
	swaps []bdd.Renaming
	// patience is a number of rounds that lets a fact travel through every bit, but not through every value.
	patience int
}

func newInduction(m *model.Model, k int, meter func(int)) *induction {
	in := &induction{abstraction: newAbstraction(m, k, symbolic.Interleaved, meter), patience: 16 + symbolic.Bits(m, m.Order)}
	in.loose = slices.DeleteFunc(slices.Clone(m.Order), func(v template.Var) bool {
		return m.Vars[v].Type.Size() == 1<<symbolic.Bits(m, []template.Var{v})
	})
	for _, slot := range in.inside[1:] {
		upper, lower := in.varsOf(slot-1), in.varsOf(slot)
		in.swaps = append(in.swaps, in.NewRenaming(slices.Concat(upper, lower), slices.Concat(lower, upper)))
	}
	return in
}

// prepare finds the outline.
func (in *induction) prepare(data []template.Var) {
	m := in.Model
	in.start = in.initial()
	if !in.drawOutline(data, in.patience) { // what counts is not always data
		data = m.Order
		in.drawOutline(data, (len(m.Stops)+1)*len(in.inside)*in.patience)
	}
	in.sharedData = in.NewSet(in.Currents(Outsider, slices.DeleteFunc(slices.Clone(data), func(v template.Var) bool { return !m.IsShared(v) })))
}

// drawOutline searches forwards with the data blurred, and reports whether that ended within some rounds.
func (in *induction) drawOutline(data []template.Var, rounds int) bool {
	var bits []bdd.Var
	for _, slot := range in.inside {
		bits = append(bits, in.Currents(slot, data)...)
	}
	blurred := in.NewSet(bits)
	in.restart(in.start, &blurred)
	for range rounds {
		in.outline = in.views
		in.round()
		if in.views == in.outline {
			return true
		}
	}
	return false
}

// failure says in which states the first thread of a view must not come to a point.
type failure func(*model.Point) bdd.Func

func (in *induction) fails(p *model.Point) bdd.Func { return in.Failing(p, in.inside[0]) }

// exclude takes views out of the invariant until no move leads from it to a failure, or into some views.
// It reports false if that takes out an initial one, or does not end.
func (in *induction) exclude(views bdd.Func, fails failure) bool {
	in.leaveOut(views)
	own := in.NewRetreat(in.Model.Stops, fails, in.preimage(in.inside[0], in.inside))
	// A view that is blamed wrongly soon drags down an initial one, so the first few are followed up at once.
	quota := 1
	for round := range 2 * in.patience {
		before := in.excluded
		// A view is blamed for an outsider's move only when nothing more speaks against the outsider.
		grew := in.blameMover(own)
		if !grew {
			grew, quota = in.blameVictims(quota) > 0, min(2*quota, len(in.Model.Stops)+1)
		}
		if round >= in.patience {
			in.leaveOut(in.Exists(in.Diff(in.excluded, before), in.sharedData))
		}
		in.mirror()
		if in.And(in.excluded, in.start) != bdd.False {
			return false
		}
		if !grew {
			return true
		}
	}
	return false
}

func (in *induction) leaveOut(views bdd.Func) {
	in.excluded = in.Or(in.excluded, in.And(views, in.outline))
}

// mirror excludes each view with its threads in any order, so that only the first need move.
func (in *induction) mirror() {
	for range in.swaps {
		for _, swap := range in.swaps {
			in.excluded = in.Or(in.excluded, in.Rename(in.excluded, swap))
		}
	}
}

// blameMover excludes the views from which their first thread can fail or leave the invariant.
func (in *induction) blameMover(moves *symbolic.Retreat) (grew bool) {
	mover := in.inside[0]
	return moves.Sweep(
		func(id model.PointID) bdd.Func { return in.standing(in.excluded, mover, id) },
		func(id model.PointID, states bdd.Func) {
			in.leaveOut(in.And(in.And(states, in.typed(mover, id)), in.atPoint(mover, id)))
		})
}

// blameVictims excludes the views that an outsider, whom the invariant allows beside them, can push out of it.
// It returns from how many points the outsider can do so, and stops at a quota.
func (in *induction) blameVictims(quota int) (harmful int) {
	company, outsider := in.extended(in.Diff(in.outline, in.excluded)), in.NewSet(in.Currents(Outsider, in.Locals))
	goal, never := in.excluded, func(*model.Point) bdd.Func { return bdd.False }
	for _, id := range in.Model.Stops {
		if !in.Model.Points[id].Disturbs || harmful == quota {
			continue
		}
		// Going forwards first narrows the goal to the few views that this move can reach, and mostly to none.
		from, pushed := in.And(in.standing(company, Outsider, id), in.typed(Outsider, id)), bdd.False
		for _, exit := range in.walk(Outsider, in.inside, id, from).Exits {
			pushed = in.Or(pushed, in.AndExists(exit.States, goal, outsider))
		}
		if pushed == bdd.False {
			continue
		}
		harmful++
		move := in.NewRetreat([]model.PointID{id}, never, in.preimage(Outsider, in.inside))
		blame := func(_ model.PointID, states bdd.Func) { in.leaveOut(in.AndExists(from, states, outsider)) }
		for sweeps := 0; sweeps < in.patience && move.Sweep(func(model.PointID) bdd.Func { return pushed }, blame); {
			sweeps++
		}
	}
	return harmful
}

// excludeIdleAssertions tries to prove that nothing comes to the assertions which a short search misses.
// An invariant that is only as strong as safety needs would reach them all, and so warn of none.
func (in *induction) excludeIdleAssertions() {
	const rounds, mostTries = 3, 8
	outlined := in.reached
	in.restart(in.start, nil)
	for round := 0; round < rounds && len(in.reached) < len(outlined); round++ {
		in.round()
	}
	tries := 0
	for _, pos := range in.Model.Assertions {
		if !outlined[pos] || in.reached[pos] || tries == mostTries {
			continue
		}
		tries++
		before := in.excluded
		comesThere := func(p *model.Point) bdd.Func {
			return in.Or(circuit.Truth(p.Asserts() && p.Stmt.Pos == pos), in.fails(p))
		}
		if !in.exclude(bdd.False, comesThere) {
			in.excluded = before
		}
	}
}

// confirm checks the invariant by the forward moves of [Prove], so that no proof rests on the way it was found.
func (in *induction) confirm() bool {
	views := in.Diff(in.outline, in.excluded)
	in.restart(views, nil)
	return in.Implies(in.start, views) && in.And(views, in.Broken()) == bdd.False && in.round() && in.views == views
}
