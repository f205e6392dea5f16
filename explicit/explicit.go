// Package explicit checks a program by breadth-first search of its concrete states.
// It shares no search code with package counter, so each is a check on the other. Only this engine finds starvation.
package explicit

import (
	"context"

	"bboom/explicit/internal/basic"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/retell"
	"bboom/internal/core/template"
	"bboom/lang"
)

// Options says what to check.
type Options struct {
	// Threads is the number of threads, or the bound if the program starts its own.
	// It is ignored if every process has a fixed number of copies.
	Threads lang.Threads
	// ErrorLabel, if set, is a label that it is a failure to reach.
	ErrorLabel string
	// Checks says what to look for. The empty set means all.
	Checks lang.Checks
	// NoSymmetry tells apart states that differ only in the order of the threads.
	NoSymmetry bool
	// Progress, if set, receives a line of status now and then.
	Progress func(status string)
}

// Check searches all the states of a program, for every division of the threads among its processes.
// A violation of safety is reported before a deadlock, and that before starvation. The trace of either of the first two
// is a shortest one for its division. For a program with more than Boolean variables and assertions, that counts an atomic
// section as one step, and a statement that concerns only its own thread as none.
//
// If ctx ends first, the verdict is unknown and the reason is the context's cause.
// But a deadlock that was found by then is reported, with a warning that safety is not settled.
func Check(ctx context.Context, program *lang.Program, options Options) (lang.Result, error) {
	threads, err := template.Of(program).Asked(options.Threads)
	if err == nil && threads == report.Any {
		err = template.CheckThreads(threads)
	}
	if err != nil {
		return report.Result{}, err
	}
	t, err := template.Of(program).WithErrorLabel(options.ErrorLabel)
	if err != nil {
		return report.Result{}, err
	}
	if options.Progress == nil {
		options.Progress = func(string) {}
	}
	var result report.Result
	m := machine.Machine{Template: t, Threads: threads}
	if basic.Suits(t) && t.Relevant(options.Checks) != 0 {
		result, err = basic.Check(ctx, m, !options.NoSymmetry, options.Progress)
	} else {
		result, err = newChecker(m, options).check(ctx)
	}
	result.Method, result.Constants = "explicit-state search", t.Constants
	result.Warnings = append(result.Warnings, t.Warnings...)
	if err != nil {
		return result, err
	}
	return retell.Result(t, result)
}

// Replay checks that the trace of a result is a run of the program and, if the verdict is unsafe, that it ends in its violation.
// The error names the first step that does not fit.
func Replay(program *lang.Program, result lang.Result) error {
	if net := template.Of(program).Net; net != nil {
		_, err := net.Replay(result)
		return err
	}
	_, err := machine.Replay(template.Of(program), result)
	return err
}
