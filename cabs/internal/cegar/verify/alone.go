package verify

import (
	"context"

	"bboom/internal/base/report"
)

// anyProof runs the lanes one after the other. In a race, a quick failure would hide that another lane proves the program.
func (v *verifier) anyProof(ctx context.Context, threads report.Threads) (finding, error) {
	for _, l := range v.lanes(threads) {
		found, err := l.guarded(ctx, func() bool { return false })
		if err != nil || found.verdict == report.Safe {
			return found, err
		}
	}
	return finding{verdict: report.Unknown, reason: "no method has a proof"}, nil
}
