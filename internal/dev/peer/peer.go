// Package peer runs other model checkers on exported programs, to compare verdicts and to measure.
package peer

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/internal/view/export"
)

// Tool is a model checker that generates a verifier in C. Its value is the name of its command.
type Tool string

// The tools.
const (
	Spin  Tool = "spin"
	Rumur Tool = "rumur"
)

// Options says how to run a tool.
type Options struct {
	Limits
	// Optimise spends compile time on a fast verifier, and lets it use all cores.
	Optimise bool
}

// Check exports a program, compiles the tool's verifiers and runs them until one is not safe.
// The limits and the measurement cover those runs together, and nothing else.
func (tool Tool) Check(ctx context.Context, t *template.Template, question export.Options, options Options) (Outcome, error) {
	plan := spinRecipe
	if tool == Rumur {
		plan = rumurRecipe
	}
	model, err := plan.translate(t, question)
	if err != nil {
		return Outcome{}, err
	}
	dir, err := os.MkdirTemp("", "bboom-"+string(tool))
	if err != nil {
		return Outcome{}, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	if err := os.WriteFile(filepath.Join(dir, "model"), model.Text, 0o600); err != nil {
		return Outcome{}, err
	}
	total := Outcome{Finding: Finding{Verdict: report.Safe}}
	for _, s := range plan.searches(model, options) {
		limits := options.Limits
		if limits.Time > 0 {
			limits.Time = max(limits.Time-total.Time, 1)
		}
		outcome, err := s.run(ctx, dir, limits, plan.read)
		total = total.followedBy(outcome)
		if err != nil || outcome.Verdict != report.Safe {
			return total, err
		}
	}
	return total, nil
}

// search is one run of the program "verifier".
type search struct {
	// build makes the verifier from the file "model", unless that of the last search will do.
	build [][]string
	// attempts are tried in turn until the verifier has room. Only the last is measured.
	attempts [][]string
}

func (s search) run(ctx context.Context, dir string, limits Limits, read Reader) (outcome Outcome, err error) {
	for _, line := range s.build {
		command := exec.CommandContext(ctx, line[0], line[1:]...)
		command.Dir = dir
		if out, err := command.CombinedOutput(); err != nil {
			return Outcome{}, fmt.Errorf("%s: %w\n%.2000s", line[0], err, out)
		}
	}
	for _, arguments := range s.attempts {
		outcome, err = Measure(ctx, limits, dir, slices.Concat([]string{filepath.Join(dir, "verifier")}, arguments), read)
		if outcome.Limit != OwnLimit {
			break
		}
	}
	return outcome, err
}
