package verify

import (
	"context"
	"slices"

	"bboom/cabs/internal/cegar/census"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// Counting is the method of package census.
const Counting Method = "linear invariants over counts of threads"

// proveByCounting would rather count the threads of a loop than follow each of the copies that unrolling has made.
func proveByCounting(ctx context.Context, q question) (bool, error) {
	copied := startsInCopies(q.graph.Source)
	if q.config.Rolled != nil && (copied || slices.ContainsFunc(q.graph.Source.Nodes, func(n *ir.Node) bool { return n.Bet != ir.NoBet })) {
		rolled, err := q.config.Rolled(ctx)
		if err != nil {
			return false, err
		}
		if proved := census.Prove(ctx, flow.Reduced(rolled, smt.Builtin(ctx)), q.threads); proved || !copied {
			return proved, nil
		}
	}
	return census.Prove(ctx, q.graph, q.threads), nil
}

func startsInCopies(p *ir.Program) bool {
	spawns := func(n *ir.Node) bool { return n.Kind == ir.Spawn }
	return len(p.Where(spawns)) > len(p.Written().Where(spawns))
}
