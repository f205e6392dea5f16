package peer

import (
	"bytes"
	"context"
	"slices"

	"bboom/internal/base/report"
)

// Bfc runs bfc on a thread transition system, with flags for its target and its start.
// It returns the quicker of the default mode, which crashes now and then, and the forward search alone.
func Bfc(ctx context.Context, limits Limits, path string, flags []string) (best Outcome, err error) {
	for _, mode := range []string{"C", "F"} {
		outcome, err := Measure(ctx, limits, "", slices.Concat([]string{"bfc", "--mode", mode, "--input-file", path}, flags), readBfc)
		switch {
		case err != nil:
			return outcome, err
		case outcome.Limit == "" && (best.Verdict == "" || best.Limit != "" || outcome.Time < best.Time):
			best, limits.Time = outcome, outcome.Time
		case best.Verdict == "":
			best = outcome
		}
	}
	return best, nil
}

func readBfc(output []byte) (Finding, error) {
	switch {
	case bytes.Contains(output, []byte("VERIFICATION SUCCESSFUL")):
		return Finding{Verdict: report.Safe}, nil
	case bytes.Contains(output, []byte("VERIFICATION FAILED")):
		return Finding{Verdict: report.Unsafe}, nil
	}
	return Finding{Verdict: report.Unknown}, nil
}
