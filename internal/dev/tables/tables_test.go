package main

import (
	"os"
	"strings"
	"testing"

	"bboom/cabs"
)

func TestRowsSayHowFarEachModeGot(t *testing.T) {
	var out strings.Builder
	err := writeTables(&out, benchmarks[:1], func(name string, mode cabs.Mode, n cabs.Threads) (*cabs.Result, error) {
		r := &cabs.Result{Verdict: cabs.Safe, Threads: n, Statistics: cabs.Statistics{AbstractionSeconds: 1, RefinementSeconds: 2, CheckingSeconds: 4}}
		switch {
		case mode == cabs.Oblivious && n > 7, mode == cabs.MixedAsShared:
			r.Verdict = cabs.Unknown
		case mode == cabs.Aware && strings.HasSuffix(name, "-buggy"):
			r.Verdict, r.Threads = cabs.Unsafe, 3
		}
		return r, nil
	})
	for _, want := range []string{
		"| increment-lock | 6 | 0 | 3.00 | 4.00 | 9 | 20 | 40 | 789 |",
		"| increment-lock | any | 0 | 3.00 | 4.00 | 20 | 4 | 1 | 2882 |",
		"| increment-lock | 3 | 2 | **misses the bug** | stuck on buggy | stuck on both | stuck on buggy |",
	} {
		if err != nil || !strings.Contains(out.String(), want) {
			t.Errorf("%v; no %s in\n%s", err, want, &out)
		}
	}
}

func TestARowWithNoProofFillsEveryColumn(t *testing.T) {
	var out strings.Builder
	err := writeTables(&out, benchmarks[len(benchmarks)-1:], func(string, cabs.Mode, cabs.Threads) (*cabs.Result, error) {
		return &cabs.Result{Verdict: cabs.Unknown}, nil
	})
	for _, want := range []string{"| none | – | – | – | 4 | 21 | 8 | 3408 |", "| unknown | – | – | – | 4 | 6 | <1 | 813 |"} {
		if err != nil || !strings.Contains(out.String(), want) {
			t.Errorf("%v; no %s in\n%s", err, want, &out)
		}
	}
}

func TestEveryBenchmarkHasItsFiles(t *testing.T) {
	for _, b := range benchmarks {
		for _, suffix := range []string{".c", "-buggy.c"} {
			if _, err := os.Stat("../../../examples/c/" + b.name + suffix); err != nil {
				t.Error(err)
			}
		}
	}
}
