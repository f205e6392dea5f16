package reduce

import (
	"slices"

	"bboom/counter/internal/petri"
)

// Lift turns a run of the reduced net into one of the original. It fails if that would be longer than petri.LongestRun.
func (r *Reduction) Lift(run petri.Run) (lifted petri.Run, ok bool) {
	for _, step := range run {
		lifted = r.recipes[step.Rule].appendTo(lifted)
		last := &lifted[len(lifted)-1] // a rule with a transfer is never fused
		for _, flow := range step.Flows {
			last.Flows = append(last.Flows, petri.Flow{From: r.places[flow.From], To: r.places[flow.To], Count: flow.Count})
		}
	}
	// The source of a pool may draw on those that were found before it.
	for _, pool := range slices.Backward(r.pools) {
		if lack := r.shortfall(pool.place, lifted); lack > 0 {
			filling, times := pool.source.appendTo(nil), 1+(lack-1)/int(pool.gain)
			if len(lifted)+times*len(filling) > petri.LongestRun {
				return nil, false
			}
			lifted = append(slices.Repeat(filling, times), lifted...)
		}
	}
	return lifted, len(lifted) <= petri.LongestRun
}

func (c *recipe) appendTo(run petri.Run) petri.Run {
	if c.first == nil || len(run) > petri.LongestRun {
		return append(run, petri.Step{Rule: c.rule})
	}
	return c.second.appendTo(c.first.appendTo(run))
}

// shortfall is how many more tokens a place must start with for a run, if no transfer brings any.
func (r *Reduction) shortfall(p petri.Place, run petri.Run) (lack int) {
	balance := int(r.original.Initial.Of(p))
	for _, step := range run {
		rule := &r.original.Rules[step.Rule]
		balance -= int(rule.Take.Of(p))
		lack = max(lack, -balance)
		balance += int(rule.Give.Of(p))
	}
	return lack
}
