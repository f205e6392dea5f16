// Package explicit checks a program by breadth-first search of its concrete states.
// It shares no search code with package counter, so each is a check on the other.
package explicit

import (
	"context"

	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/lang"
)

// Options says what to check.
type Options struct {
	// Threads is the number of threads, or the bound if the program starts its own.
	Threads lang.Threads
	// ErrorLabel, if set, is a label that it is a failure to reach.
	ErrorLabel string
	// Checks says what to look for. The empty set means all.
	Checks report.Checks
	// NoSymmetry tells apart states that differ only in the order of the threads.
	NoSymmetry bool
	// Progress, if set, receives a line of status now and then.
	Progress func(status string)
}

// Check searches all the states of a program. A counterexample is a shortest one.
// If ctx ends first, the verdict is unknown and the reason is the context's cause.
func Check(ctx context.Context, program *lang.Program, options Options) (lang.Result, error) {
	if err := template.CheckThreads(options.Threads); err != nil {
		return report.Result{}, err
	}
	t, err := template.Of(program).WithErrorLabel(options.ErrorLabel)
	if err != nil {
		return report.Result{}, err
	}
	result, err := newSearch(machine.Machine{Template: t, Threads: options.Threads}, options).run(ctx)
	result.Warnings = append(result.Warnings, t.Warnings...)
	return result, err
}

// Replay checks that the trace of a result is a run of the program and, if the verdict is unsafe, that it ends in a failure.
// The error names the first step that does not fit.
func Replay(program *lang.Program, result lang.Result) error {
	_, err := machine.Replay(template.Of(program), result)
	return err
}
