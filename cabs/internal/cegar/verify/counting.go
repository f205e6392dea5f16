package verify

import (
	"context"

	"bboom/cabs/internal/cegar/census"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// Counting is the method of package census.
const Counting Method = "linear invariants over counts of threads"

// proveByCounting would rather count the threads of a loop than follow each of the copies that unrolling has made.
func proveByCounting(ctx context.Context, q question) (bool, error) {
	if awaitsDeadlock(q.graph.Source) {
		return false, nil
	}
	if q.config.Rolled != nil && startsInCopies(q.graph.Source) {
		rolled, err := q.config.Rolled(ctx)
		if err != nil {
			return false, err
		}
		if census.Prove(ctx, flow.Reduced(rolled, smt.Builtin(ctx)), q.threads) {
			return true, nil
		}
	}
	return census.Prove(ctx, q.graph, q.threads), nil
}

func startsInCopies(p *ir.Program) bool {
	spawns := func(n *ir.Node) bool { return n.Kind == ir.Spawn }
	return len(p.Where(spawns)) > len(p.Written().Where(spawns))
}
