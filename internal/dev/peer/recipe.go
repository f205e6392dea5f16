package peer

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strconv"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/internal/view/export"
)

// recipe says how to have a tool check a program, and how to read what it prints.
type recipe struct {
	translate func(*template.Template, export.Options) (export.Translation, error)
	searches  func(export.Translation, Options) []search
	// broken has what the tool says of a violation of each check.
	broken                   map[report.Checks]*regexp.Regexp
	safe, incomplete, states *regexp.Regexp
}

func (r recipe) read(output []byte) (Finding, error) {
	states := 0.0
	if match := r.states.FindSubmatch(output); match != nil {
		states, _ = strconv.ParseFloat(string(match[1]), 64) // Spin writes large counts with an exponent
	}
	for check, says := range r.broken {
		if says.Match(output) {
			return Finding{report.Unsafe, check, int(states)}, nil
		}
	}
	switch {
	case r.incomplete.Match(output):
		return Finding{Verdict: report.Unknown}, nil
	case r.safe.Match(output):
		return Finding{Verdict: report.Safe, States: int(states)}, nil
	}
	return Finding{}, errors.New("the verifier gave no verdict")
}

func compiler(options Options, flags ...string) []string {
	if options.Optimise {
		return append([]string{"cc", "-w", "-o", "verifier", "-O3", "-march=native"}, flags...)
	}
	return append([]string{"cc", "-w", "-o", "verifier"}, flags...)
}

var spinRecipe = recipe{
	translate: export.Promela,
	searches:  spinSearches,
	broken: map[report.Checks]*regexp.Regexp{
		report.CheckSafety:   regexp.MustCompile(`pan:1: assertion violated +[^- ]`), // after a dash it names an error of its own
		report.CheckDeadlock: regexp.MustCompile(`pan:1: invalid end state`),
		report.CheckProgress: regexp.MustCompile(`pan:1: (acceptance cycle|accept stutter)`),
	},
	safe:       regexp.MustCompile(`errors: 0\n`),
	incomplete: regexp.MustCompile(`max search depth too small|depth limit reached|out of memory`),
	states:     regexp.MustCompile(`(\S+) states, stored`),
}

func spinSearches(model export.Translation, options Options) (all []search) {
	// The search can be as deep as it has states, and Spin pays for its whole stack at the start. The hash table grows by itself.
	attempts := func(flags ...string) (all [][]string) {
		for _, room := range [][]string{{"-m100000", "-w18"}, {"-m1000000", "-w20"}, {"-m10000000", "-w24"}, {"-m60000000", "-w26"}} {
			all = append(all, slices.Concat([]string{"-n", "-b"}, room, flags))
		}
		return all
	}
	build := func(flags ...string) [][]string {
		if options.Optimise {
			flags = append(flags, "-DNOBOUNDCHECK")
		}
		return [][]string{{"spin", "-a", "model"}, compiler(options, append(flags, "-DVECTORSZ=4096", "pan.c")...)}
	}
	if model.Checks != report.CheckProgress {
		all = append(all, search{build("-DSAFETY", "-DNOCLAIM", "-DNOFAIR"), attempts()})
	}
	fair := build(fmt.Sprint("-DNFAIR=", export.FairnessRoom(model.Threads)))
	for _, claim := range model.Claims {
		all, fair = append(all, search{fair, attempts("-a", "-f", "-N", claim)}), nil
	}
	return all
}

var rumurRecipe = recipe{
	translate: export.Murphi,
	searches:  rumurSearches,
	broken: map[report.Checks]*regexp.Regexp{
		report.CheckSafety:   regexp.MustCompile(`Assertion failed: .*line \d+|invariant "line \d+.*" failed`),
		report.CheckDeadlock: regexp.MustCompile(`(?m)^\s*deadlock$`),
	},
	safe:       regexp.MustCompile(`No error found`),
	incomplete: regexp.MustCompile(`out of memory`),
	states:     regexp.MustCompile(`(\d+) states, \d+ rules fired`),
}

func rumurSearches(model export.Translation, options Options) []search {
	generate := []string{
		"rumur", "--deadlock-detection", export.DeadlockDetection(model.Checks), "--symmetry-reduction", "heuristic",
		"--counterexample-trace", "off", "--scalarset-schedules", "off", "--output", "model.c", "model",
	}
	if !options.Optimise {
		generate = append(generate, "--threads", "1")
	}
	flags := []string{"-std=c11", "model.c", "-lpthread"}
	if runtime.GOARCH == "amd64" {
		flags = append(flags, "-mcx16")
	}
	return []search{{[][]string{generate, compiler(options, flags...)}, [][]string{nil}}}
}
