// Package peer runs other model checkers on exported programs, to compare verdicts and to measure.
package peer

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"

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

// Check exports a program, compiles the tool's verifier and runs it. The limits and the measurement cover only that run.
func (tool Tool) Check(ctx context.Context, t *template.Template, n report.Threads, options Options) (Outcome, error) {
	plan := spinRecipe(options)
	if tool == Rumur {
		plan = rumurRecipe(options)
	}
	model, err := plan.translate(t, n)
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
	for _, line := range plan.build {
		command := exec.CommandContext(ctx, line[0], line[1:]...)
		command.Dir = dir
		if out, err := command.CombinedOutput(); err != nil {
			return Outcome{}, fmt.Errorf("%s: %w\n%.2000s", line[0], err, out)
		}
	}
	var outcome Outcome
	for _, arguments := range plan.attempts {
		outcome, err = Measure(ctx, options.Limits, dir, append([]string{filepath.Join(dir, "verifier")}, arguments...), plan.read)
		if outcome.Limit != OwnLimit {
			break
		}
	}
	return outcome, err
}

// recipe turns the file "model" into the program "verifier", and reads what that prints.
type recipe struct {
	translate func(*template.Template, report.Threads) (export.Translation, error)
	build     [][]string
	// attempts are tried in turn until the verifier has room. Only the last is measured.
	attempts                 [][]string
	safe, unsafe, incomplete *regexp.Regexp
	states                   *regexp.Regexp
}

func (r recipe) read(output []byte) (report.Verdict, int, error) {
	states := 0.0
	if match := r.states.FindSubmatch(output); match != nil {
		states, _ = strconv.ParseFloat(string(match[1]), 64) // Spin writes large counts with an exponent
	}
	switch {
	case r.unsafe.Match(output):
		return report.Unsafe, int(states), nil
	case r.incomplete.Match(output):
		return report.Unknown, 0, nil
	case r.safe.Match(output):
		return report.Safe, int(states), nil
	}
	return "", 0, errors.New("the verifier gave no verdict")
}

func compiler(options Options, flags ...string) []string {
	if options.Optimise {
		return append([]string{"cc", "-w", "-o", "verifier", "-O3", "-march=native"}, flags...)
	}
	return append([]string{"cc", "-w", "-o", "verifier"}, flags...)
}

func spinRecipe(options Options) recipe {
	// The search can be as deep as it has states, and Spin pays for its whole stack at the start. The hash table grows by itself.
	attempts := [][]string{
		{"-n", "-b", "-m100000", "-w18"}, {"-n", "-b", "-m1000000", "-w20"}, {"-n", "-b", "-m10000000", "-w24"}, {"-n", "-b", "-m60000000", "-w26"},
	}
	return recipe{
		translate:  export.Promela,
		build:      [][]string{{"spin", "-a", "model"}, compiler(options, "-DSAFETY", "-DNOBOUNDCHECK", "-DNOFAIR", "-DVECTORSZ=4096", "pan.c")},
		attempts:   attempts,
		safe:       regexp.MustCompile(`errors: 0\n`),
		unsafe:     regexp.MustCompile(`pan:1: assertion violated`),
		incomplete: regexp.MustCompile(`max search depth too small|depth limit reached|out of memory`),
		states:     regexp.MustCompile(`(\S+) states, stored`),
	}
}

func rumurRecipe(options Options) recipe {
	generate := []string{
		"rumur", "--deadlock-detection", "off", "--symmetry-reduction", "heuristic",
		"--counterexample-trace", "off", "--scalarset-schedules", "off", "--output", "model.c", "model",
	}
	if !options.Optimise {
		generate = append(generate, "--threads", "1")
	}
	flags := []string{"-std=c11", "model.c", "-lpthread"}
	if runtime.GOARCH == "amd64" {
		flags = append(flags, "-mcx16")
	}
	return recipe{
		translate:  export.Murphi,
		build:      [][]string{generate, compiler(options, flags...)},
		attempts:   [][]string{nil},
		safe:       regexp.MustCompile(`No error found`),
		unsafe:     regexp.MustCompile(`Assertion failed: .*line \d+`),
		incomplete: regexp.MustCompile(`out of memory`),
		states:     regexp.MustCompile(`(\d+) states, \d+ rules fired`),
	}
}
