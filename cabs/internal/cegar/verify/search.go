package verify

import (
	"context"
	"math"

	"bboom/cabs/internal/run/probe"
	"bboom/internal/base/report"
)

// searchLane runs the program: exhaustively, and at random.
func (v *verifier) searchLane(threads report.Threads) lane {
	total, mains := v.total(threads), 1
	if v.graph.Source.Replicated {
		mains = 0
	}
	return lane{run: func(ctx context.Context) (finding, error) {
		probed := probe.Decide(ctx, v.original, total, v.searchBytes())
		found := finding{verdict: report.Unknown, method: Exhaustion, path: probed.Failure, safeUpTo: report.Threads(probed.SafeUpTo - mains)}
		switch {
		case probed.Safe:
			found.verdict = report.Safe
		case probed.Failure != nil:
			found.verdict = report.Unsafe
		}
		if probed.Random {
			found.method = RandomRuns
		}
		return found, nil
	}}
}

// searchBytes keeps a concrete search from ending, at the memory limit, a run that refinement could finish.
func (v *verifier) searchBytes() int {
	const share = 8 // a search holds a few times what it counts
	if v.MaxMemory == 0 {
		return math.MaxInt
	}
	return int(min(v.MaxMemory/share, math.MaxInt))
}
