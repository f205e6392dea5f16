package views

import (
	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// tooMany stands for a number of threads that no view has.
const tooMany = largestInduction + 1

// leastView returns how many threads a view needs if it is to show each violation of a model.
func leastView(m *model.Model) int {
	least := 1
	for i := 0; m.Watched && i < len(m.Points); i++ {
		p := &m.Points[i]
		p.Expressions(func(e *template.Expr) {
			if e.Has(template.Count) || p.PassiveCond() {
				least = tooMany
			}
		})
	}
	for _, invariant := range m.Invariants {
		least = max(least, refuters(invariant.Holds))
		for _, fault := range invariant.Faults {
			least = max(least, witnesses(fault.When))
		}
	}
	return least
}

// refuters is witnesses for a condition that is false, where one part of a conjunction is enough.
func refuters(e *template.Expr) (most int) {
	if e.Op != template.And {
		return witnesses(e)
	}
	for _, arg := range e.Args {
		most = max(most, refuters(arg))
	}
	return most
}

// witnesses returns a number such that any threads have a part of at most that size, for which a condition has the
// same value. A count beyond its bound is as good as any other.
func witnesses(e *template.Expr) (sum int) {
	for side, arg := range e.Args {
		if arg.Op != template.Count {
			sum += witnesses(arg)
			continue
		}
		bound := e.Args[1-side]
		if bound.Op != template.Number || bound.Number >= tooMany {
			return tooMany
		}
		if e.Op == template.Less && side == 0 {
			return max(int(bound.Number), 0)
		}
		return max(int(bound.Number)+1, 0)
	}
	return sum
}

// violations returns the views that break an invariant, or that may be part of a deadlock.
func (in *induction) violations() bdd.Func {
	if !in.Model.Checks.Has(report.CheckDeadlock) {
		return in.Broken(in.inside)
	}
	return in.Or(in.Broken(in.inside), in.deadlocked())
}

// deadlocked says that the first thread must not rest, and that no thread which is in the view or marked is sure to move.
func (in *induction) deadlocked() bdd.Func {
	parts := []bdd.Func{in.StandsWhere(in.inside[0], func(p *model.Point) bool { return !p.Stmt.MayRest })}
	for _, slot := range in.inside {
		stuck, ways := in.stuck(slot), []bdd.Func{in.atPlace(slot, model.Absent)}
		for _, id := range in.Model.Stops {
			ways = append(ways, in.And(in.atPoint(slot, id), stuck[id]))
		}
		parts = append(parts, in.Any(ways))
	}
	stuck, locals := in.stuck(Outsider), in.NewSet(in.Currents(Outsider, in.Locals))
	for _, m := range in.context.marks {
		parts = append(parts, in.Or(in.Literal(m.bit, false), in.Exists(stuck[m.stop], locals)))
	}
	return in.All(parts)
}

// stuck says, for each stop, where a thread there may have neither a move nor a failure.
func (in *induction) stuck(slot symbolic.Slot) map[model.PointID]bdd.Func {
	stuck := map[model.PointID]bdd.Func{}
	for _, id := range in.Model.Stops {
		stuck[id] = in.typed(slot, id)
	}
	fails := func(p *model.Point) bdd.Func { return in.Failing(p, slot) }
	anywhere := func(model.PointID) bdd.Func { return bdd.True }
	in.NewRetreat(in.Model.Stops, fails, in.preimage(slot, nil)).Repeat(in.patience, anywhere, func(id model.PointID, states bdd.Func) {
		stuck[id] = in.Diff(stuck[id], states)
	})
	return stuck
}
