package verify

import (
	"context"

	"bboom/cabs/internal/cegar/census"
)

// Counting is the method of package census.
const Counting Method = "linear invariants over counts of threads"

func proveByCounting(ctx context.Context, q question) (bool, error) {
	return census.Prove(ctx, q.graph, q.threads), nil
}
