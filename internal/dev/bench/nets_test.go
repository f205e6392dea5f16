package main

import (
	"strings"
	"testing"
	"time"

	"bboom/internal/base/report"
	"bboom/internal/dev/peer"
)

func took(verdict report.Verdict, milliseconds time.Duration) peer.Outcome {
	return peer.Outcome{Finding: peer.Finding{Verdict: verdict}, Time: milliseconds * time.Millisecond}
}

func TestTotalsCoverOnlyWhatBothDecide(t *testing.T) {
	c := contest{bouts: []bout{
		{took(report.Safe, 10), took(report.Safe, 100)},
		{took(report.Safe, 20), took(report.Safe, 5)},
		{took(report.Safe, 700), took(report.Unsafe, 1)},
		{took(report.Unknown, 900), took(report.Safe, 1)},
	}}
	for i := range c.bouts {
		if err := c.bouts[i].judge(report.Safe); err != nil {
			t.Fatal(err)
		}
	}
	var row strings.Builder
	c.writeRow(&row, "t")
	if want := "| t | 4 | 3 | 3 | 2 | 30 ms | 105 ms | 20 ms | 100 ms | 700 ms |\n"; row.String() != want {
		t.Errorf("got %q, want %q", &row, want)
	}
	if c.bouts[0].judge(report.Unsafe) == nil {
		t.Error("a wrong verdict of ours passed")
	}
}
