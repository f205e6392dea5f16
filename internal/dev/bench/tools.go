package main

import (
	"bytes"
	"context"
	"encoding/json"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/internal/dev/peer"
	"bboom/internal/view/export"
)

// tool is a checker that runs as a process.
type tool struct {
	name, colour string
	most         report.Threads
	check        func(context.Context, model, report.Threads) (peer.Outcome, error)
}

// tools lists Rumur first: the others are also measured at its largest number of threads.
func tools(bboom string, limits peer.Limits) []tool {
	compiled := func(p peer.Tool) func(context.Context, model, report.Threads) (peer.Outcome, error) {
		return func(ctx context.Context, m model, n report.Threads) (peer.Outcome, error) {
			return p.Check(ctx, template.Of(m.program), export.Options{Threads: n}, peer.Options{Limits: limits, Optimise: true})
		}
	}
	engine := func(name string) func(context.Context, model, report.Threads) (peer.Outcome, error) {
		return func(ctx context.Context, m model, n report.Threads) (peer.Outcome, error) {
			return peer.Measure(ctx, limits, "", []string{bboom, "check", "--json", "--engine", name, "-n", n.String(), "--", m.path}, readResult)
		}
	}
	return []tool{
		{"Rumur", "#c2610a", template.MaxThreads, compiled(peer.Rumur)},
		{"Spin", "#66707f", export.MaxPromelaThreads, compiled(peer.Spin)},
		{"bboom explicit", "#6d4fd1", template.MaxThreads, engine("explicit")},
		{"bboom counter", "#2563eb", template.MaxThreads, engine("counter")},
		{"bboom default", "#0f8a6c", template.MaxThreads, engine("auto")},
	}
}

func readResult(output []byte) (peer.Finding, error) {
	var result report.Result
	err := json.NewDecoder(bytes.NewReader(output)).Decode(&result)
	return peer.Finding{Verdict: result.Verdict, States: result.States}, err
}
