package peer

import (
	"strings"
	"testing"
	"time"

	"bboom/internal/base/report"
	"bboom/internal/dev/testenv"
)

func TestARunIsKilledAtTheTimeLimit(t *testing.T) {
	outcome, err := Measure(t.Context(), Limits{Time: time.Millisecond}, "", []string{testenv.Tool(t, "sleep"), "600"}, nil)
	if err != nil || outcome.Verdict != report.Unknown || outcome.Limit != "time" {
		t.Errorf("got %+v, %v", outcome, err)
	}
}

func TestOnlyACompleteSearchIsSafe(t *testing.T) {
	for output, want := range map[string]report.Verdict{
		"errors: 0\n 1.5e+06 states, stored":                 report.Safe,
		"error: max search depth too small\nerrors: 0\n":     report.Unknown,
		"pan: out of memory\nerrors: 0\n":                    report.Unknown,
		"pan:1: assertion violated v_b (at depth 3)":         report.Unsafe,
		"pan:1: invalid end state (at depth 3)\nerrors: 1\n": report.Unsafe,
		"pan:1: assertion violated - invalid array index":    "",
	} {
		got, err := spinRecipe.read([]byte(output))
		if got.Verdict != want || (err != nil) != (want == "") || strings.Contains(output, "stored") && got.States != 1_500_000 {
			t.Errorf("%q: got %+v, %v", output, got, err)
		}
	}
}
