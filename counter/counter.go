// Package counter checks a program symbolically, for a given number of threads or for any number.
// docs/methods.md explains each method, why it is sound and where it stops.
package counter

import (
	"context"

	"bboom/counter/internal/model"
	"bboom/internal/core/template"
	"bboom/lang"
)

// Options says what to check.
type Options struct {
	// Threads is the number of threads, the bound if the program starts its own, or lang.AnyThreads.
	Threads lang.Threads
	// ErrorLabel, if set, is a label that it is a failure to reach.
	ErrorLabel string
	// Exhaustive answers for a number of threads by counter abstraction alone, and tries no proof for any number.
	Exhaustive bool
	// NoReduce turns off the reductions.
	NoReduce bool
	// Progress, if set, receives a line of status now and then, from any goroutine.
	Progress func(status string)
}

// Check decides whether an assertion can fail. A trace has been replayed on the unreduced program.
// Under lang.AnyThreads it has the fewest threads that can fail.
//
// If ctx ends first, the verdict is unknown and the reason starts with the context's cause. With no deadline, a question
// that may be undecidable (any number of threads, with conditions on passive ones) is given some seconds of work.
// Otherwise the result is the same in every run.
func Check(ctx context.Context, program *lang.Program, options Options) (lang.Result, error) {
	if options.Threads != lang.AnyThreads {
		if err := template.CheckThreads(options.Threads); err != nil {
			return lang.Result{}, err
		}
	}
	t, err := template.Of(program).WithErrorLabel(options.ErrorLabel)
	if err != nil {
		return lang.Result{}, err
	}
	reduction := model.Merged
	if options.NoReduce {
		reduction = model.Unreduced
	}
	if options.Progress == nil {
		options.Progress = func(string) {}
	}
	result, err := (&question{Options: options, model: model.New(t, reduction)}).answer(ctx)
	result.Warnings = append(result.Warnings, t.Warnings...)
	return result, err
}
