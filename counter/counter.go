// Package counter checks a program symbolically, for a given number of threads or for any number.
// docs/methods.md explains each method, why it is sound and where it stops.
package counter

import (
	"context"

	"bboom/internal/base/report"
	"bboom/internal/core/retell"
	"bboom/internal/core/template"
	"bboom/lang"
)

// Options says what to check.
type Options struct {
	// Threads is the number of threads, the bound if the program starts its own, or lang.AnyThreads.
	Threads lang.Threads
	// ErrorLabel, if set, is a label that it is a failure to reach.
	ErrorLabel string
	// Checks says what to check. None means all.
	Checks lang.Checks
	// Exhaustive answers for a number of threads by exhaustive search alone, and tries no proof for any number.
	Exhaustive bool
	// NoReduce turns off the reductions.
	NoReduce bool
	// Progress, if set, receives a line of status now and then, from any goroutine.
	Progress func(status string)
}

// Check decides whether a program is safe and free of deadlock. A trace has been replayed on the unreduced program.
// Under lang.AnyThreads it has the fewest threads that can fail. Only package explicit checks progress,
// so if that is asked of a program with such a property, the verdict is at best unknown.
//
// If ctx ends first, the verdict is unknown and the reason starts with the context's cause. With no deadline, a question
// that may be undecidable (any number of threads that count or wait for each other, or have conditions on passive ones)
// is given at most ten seconds and about 512 MiB. Short of those limits the verdict is the same in every run, and so is
// the trace unless a method is much slower than it reckons.
func Check(ctx context.Context, program *lang.Program, options Options) (result lang.Result, err error) {
	t, err := template.Of(program).WithErrorLabel(options.ErrorLabel)
	if err != nil {
		return result, err
	}
	options.Threads, err = t.Asked(options.Threads)
	if err != nil {
		return result, err
	}
	if options.Progress == nil {
		options.Progress = func(string) {}
	}
	checks := t.Relevant(options.Checks)
	if own := checks &^ report.CheckProgress; own != 0 {
		result, err = decide(ctx, t, own, options)
	} else {
		result = report.New(report.Safe, options.Threads)
		result.Warnings = append(result.Warnings, t.Coverage(options.Checks, nil)...)
	}
	if result.Verdict == report.Safe && checks.Has(report.CheckProgress) {
		result.Verdict, result.Threads, result.Reason = report.Unknown, options.Threads, "only the explicit engine checks progress"
		result.Proved, result.Checked = result.Checked, 0
	}
	result.Warnings, result.Constants = append(result.Warnings, t.Warnings...), t.Constants
	if err != nil {
		return result, err
	}
	return retell.Result(t, result)
}

// decide takes the first violation that a method finds. If that is a deadlock, a failure of safety comes before it.
func decide(ctx context.Context, t *template.Template, checks report.Checks, options Options) (report.Result, error) {
	result, err := newQuestion(t, checks, options).answer(ctx)
	if err != nil || result.Violation != report.Deadlock || !checks.Has(report.CheckSafety) || !t.CanFail() {
		return result, err
	}
	if options.Threads == report.Any {
		options.Threads = result.Threads
	}
	safety, err := newQuestion(t, report.CheckSafety, options).answer(ctx)
	switch {
	case err != nil || safety.Verdict == report.Unsafe:
		return safety, err
	case safety.Verdict == report.Unknown:
		result.Warnings = append(result.Warnings, "safety may be violated too: "+safety.Reason)
	}
	return result, nil
}
