package views

import (
	"bboom/bdd"
	"bboom/counter/internal/circuit"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
)

// strengthen reports whether it has found an invariant.
func (in *induction) strengthen() bool {
	if in.overgrown() {
		return false
	}
	in.violating = in.violations()
	if !in.exclude(in.violating, in.fails) {
		return false
	}
	in.excludeIdleAssertions()
	return true
}

// failure says in which states the first thread of a view must not come to a point.
type failure func(*model.Point) bdd.Func

func (in *induction) fails(p *model.Point) bdd.Func { return in.Failing(p, in.inside[0]) }

// exclude takes views out of the invariant until no move leads from it to a failure, or into some views.
// It reports false if that takes out an initial one, or does not end.
func (in *induction) exclude(views bdd.Func, fails failure) bool {
	in.leaveOut(views)
	in.mirror()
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
		if in.And(in.excluded, in.start) != bdd.False || in.overgrown() {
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
		func(id model.PointID) bdd.Func {
			return in.context.pass(in.standing(in.excluded, mover, id), mover, id)
		},
		func(id model.PointID, states bdd.Func) {
			in.leaveOut(in.And(in.And(in.context.pass(states, mover, id), in.typed(mover, id)), in.atPoint(mover, id)))
		})
}

// blameVictims excludes the views that an outsider, whom the invariant allows beside them, can push out of it.
// It returns from how many points the outsider can do so, and stops at a quota.
func (in *induction) blameVictims(quota int) (harmful int) {
	company, outsider := in.extend(in.Diff(in.outline, in.excluded)), in.NewSet(in.Currents(Outsider, in.Locals))
	goal, never := in.excluded, func(*model.Point) bdd.Func { return bdd.False }
	for _, id := range in.Model.Stops {
		if !in.disturbs(id) || harmful == quota || in.overgrown() {
			continue
		}
		// Going forwards first narrows the goal to the few views that this move can reach, and mostly to none.
		from, pushed := in.And(in.outsiderAt(company, id), in.typed(Outsider, id)), bdd.False
		for _, exit := range in.walk(Outsider, in.inside, id, from).Exits {
			pushed = in.Or(pushed, in.AndExists(in.context.set(exit.States, exit.Point), goal, outsider))
		}
		if pushed == bdd.False {
			continue
		}
		harmful++
		in.NewRetreat([]model.PointID{id}, never, in.preimage(Outsider, in.inside)).Repeat(in.patience,
			func(end model.PointID) bdd.Func { return in.context.unset(pushed, end) },
			func(_ model.PointID, states bdd.Func) {
				in.leaveOut(in.AndExists(from, in.context.pass(states, Outsider, id), outsider))
			})
	}
	return harmful
}

// excludeIdleAssertions tries to prove that nothing comes to the assertions which a short search misses.
// An invariant that is only as strong as safety needs would reach them all, and so warn of none.
func (in *induction) excludeIdleAssertions() {
	const rounds, mostTries = 3, 8
	in.restart(in.start, nil)
	for round := 0; round < rounds && len(in.reached) < len(in.outlined); round++ {
		in.moveInside()
		if len(in.reached) < len(in.outlined) {
			in.interfere()
		}
	}
	tries := 0
	for _, pos := range in.Model.Assertions {
		if !in.outlined[pos] || in.reached[pos] || tries == mostTries {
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
