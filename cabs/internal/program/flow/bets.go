package flow

import (
	"slices"

	"bboom/cabs/internal/program/ir"
)

// deferBets lets a thread choose a bet only as it makes it. As an empty step, the choice would be merged into the step
// before, and each thread that has not come to it yet would have two states.
func deferBets(branch *Location) {
	bets := func(e *Edge) bool { return e.Origin[0].Node.Bet != ir.NoBet }
	if !slices.ContainsFunc(branch.Out, func(e *Edge) bool { return slices.ContainsFunc(e.To.Out, bets) }) {
		return
	}
	var out []*Edge
	for _, choice := range branch.Out {
		for _, e := range choice.To.Out {
			direct := *e
			direct.From = branch
			out = append(out, &direct)
		}
	}
	branch.Out = out
}
