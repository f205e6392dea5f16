package main

import (
	"context"
	"io"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"bboom/internal/base/report"
	"bboom/internal/dev/peer"
)

// growing is an entrant that takes no real time, with five times the states at each size. It adds what it would have taken to spent.
func growing(name string, perState time.Duration, spent *time.Duration) *entrant {
	return &entrant{name: name, check: func(_ context.Context, n size, limits peer.Limits) (peer.Outcome, error) {
		states := int(math.Pow(5, float64(n)))
		took := min(time.Duration(states)*perState, limits.Time)
		*spent += took
		if took == limits.Time {
			return peer.Outcome{Finding: peer.Finding{Verdict: report.Unknown}, Limit: peer.TimeLimit}, nil
		}
		return peer.Outcome{Finding: peer.Finding{Verdict: report.Safe, States: states}, Time: took}, nil
	}}
}

func TestARaceWastesNoLongRun(t *testing.T) {
	var spent time.Duration
	r := &race{limits: peer.Limits{Time: time.Minute}, log: io.Discard, peers: []*entrant{
		growing("spin", 4*time.Microsecond, &spent), growing("rumur", time.Microsecond, &spent),
	}}
	var row strings.Builder
	err := heat{lessons[1], 2}.run(t.Context(), r, growing("bboom", 50, &spent), 100, &row)
	const want = "| filter | safety,deadlock | 11 | over 2 times slower at N = 8 | 48.8 s | 2.44 s | 20× | N = 12 would take about 244 s |\n"
	if err != nil || row.String() != want || spent > 70*time.Second {
		t.Errorf("spent %s: %v\n%s", spent, err, &row)
	}
}

func TestHeatsAreChosenByName(t *testing.T) {
	t.Chdir("../../..")
	all, _ := parseHeats(nil)
	for _, h := range all {
		if _, err := os.Stat(h.path()); err != nil {
			t.Error(err)
		}
	}
	if heats, err := parseHeats([]string{"szymanski=7"}); err != nil || len(all) != 4 || heats[0].name != "szymanski" || heats[0].from != 7 {
		t.Errorf("got %v, %v", heats, err)
	}
	for _, wrong := range []string{"dekker", "filter=1", "filter=3x"} {
		if _, err := parseHeats([]string{wrong}); err == nil {
			t.Errorf("%s is accepted", wrong)
		}
	}
}
