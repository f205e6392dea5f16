package main

import (
	"context"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"strings"
	"testing"
	"time"

	"bboom/internal/base/report"
	"bboom/internal/dev/peer"
)

// pretend is a tool that takes no real time. It adds what it would have taken to spent.
func pretend(verdict report.Verdict, cost func(n float64) float64, spent *time.Duration) tool {
	return tool{name: "tool", most: 1000, check: func(_ context.Context, _ model, n report.Threads) (peer.Outcome, error) {
		took := time.Duration(min(cost(float64(n))+0.003, 60) * float64(time.Second))
		*spent += took
		if took == time.Minute {
			return peer.Outcome{Finding: peer.Finding{Verdict: report.Unknown}, Limit: "time"}, nil
		}
		return peer.Outcome{Finding: peer.Finding{Verdict: verdict}, Time: took}, nil
	}}
}

func TestTheLargestCountIsFoundCheaply(t *testing.T) {
	var spent time.Duration
	b := &bench{limits: peer.Limits{Time: time.Minute}, most: 500, log: io.Discard, tools: []tool{
		pretend(report.Safe, func(n float64) float64 { return 50 * math.Pow(6, n-7) }, &spent),
		pretend(report.Safe, func(n float64) float64 { return 59e-6 * n * n * n }, &spent),
		pretend(report.Safe, func(float64) float64 { return 0.002 }, &spent),
	}}
	c, err := b.compare(t.Context(), model{name: "a<b"})
	if err != nil || spent > 7*time.Minute {
		t.Fatalf("spent %s: %v", spent, err)
	}
	if n := c.series[1].largest().threads; c.series[0].largest().threads != 7 || n < 83 || n > 100 {
		t.Errorf("the largest are %d and %d", c.series[0].largest().threads, n)
	}
	var table strings.Builder
	c.writeTable(&table, b.limits)
	if !strings.Contains(table.String(), "| tool | 5 ms | 0 MiB | 10001× | 500 |") {
		t.Errorf("got\n%s", &table)
	}
	var svg struct {
		Curves []struct{} `xml:"g>polyline"`
	}
	if err := xml.Unmarshal(plot([]comparison{c}, time.Minute), &svg); err != nil || len(svg.Curves) != 3 {
		t.Errorf("the plot has %d curves: %v", len(svg.Curves), err)
	}
}

func TestTheDefaultModelsAreInTheRepository(t *testing.T) {
	t.Chdir("../../..")
	if models, err := readModels(nil); err != nil || len(models) != 3 {
		t.Errorf("%d models: %v", len(models), err)
	}
}

func TestToolsMustAgree(t *testing.T) {
	quick, spent := func(float64) float64 { return 0 }, new(time.Duration)
	b := &bench{most: 2, log: io.Discard, tools: []tool{pretend(report.Safe, quick, spent), pretend(report.Unsafe, quick, spent)}}
	if _, err := b.compare(t.Context(), model{}); !errors.Is(err, report.ErrInternal) {
		t.Errorf("got %v", err)
	}
}
