// Package decide puts a question to the engines. Safety and deadlock go to the one that was chosen, and to the other
// for a cross-check. Progress goes to the explicit engine, since no other checks it.
package decide

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"bboom/counter"
	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/internal/core/guest"
	"bboom/internal/core/template"
	"bboom/lang"
)

// Engine is a choice of engine.
type Engine string

// The engines.
const (
	Auto     Engine = "auto"
	Counter  Engine = "counter"
	Explicit Engine = "explicit"
)

// Question says what to check of a program, and how.
type Question struct {
	Program *lang.Program
	// Threads is ignored if the program has a fixed number.
	Threads    report.Threads
	Checks     report.Checks
	ErrorLabel string

	Engine                           Engine
	CrossCheck, NoSymmetry, NoReduce bool
	// Status, if set, receives a line now and then, from any goroutine.
	Status func(string)
}

// Answer returns the result, whose trace has been replayed as it will be shown.
func (q Question) Answer(ctx context.Context) (result report.Result, err error) {
	t := template.Of(q.Program)
	q.Threads, err = t.Asked(q.Threads)
	switch {
	case err != nil:
		return result, err
	case q.Threads == report.Any && q.Engine == Explicit:
		return result, errors.New("the explicit engine needs a number of threads, such as -n 3")
	case q.Threads == report.Any && t.Relevant(q.Checks).Has(report.CheckProgress):
		result, err = q.climbForStarvation(ctx)
	default:
		result, err = q.withProgress(ctx)
	}
	result.ErrorLabel = q.ErrorLabel
	if err == nil && result.Verdict == report.Unsafe {
		if err := explicit.Replay(q.Program, result); err != nil {
			return result, fmt.Errorf("%w: the counterexample does not replay: %w", report.ErrInternal, err)
		}
	}
	return result, err
}

// common returns the checks of the question that both engines can do.
func (q Question) common() report.Checks {
	return template.Of(q.Program).Relevant(q.Checks) &^ report.CheckProgress
}

// run asks the question's engine alone. Auto races both, unless one is to check the other.
func (q Question) run(ctx context.Context) (report.Result, error) {
	if q.Engine == Explicit {
		return explicit.Check(ctx, q.Program, explicit.Options{
			Threads: q.Threads, Checks: q.Checks, ErrorLabel: q.ErrorLabel, NoSymmetry: q.NoSymmetry, Progress: q.Status,
		})
	}
	if q.Engine == Auto && !q.CrossCheck && template.Of(q.Program).Net == nil { // the explicit engine tells a net's trace in other terms
		ctx = guest.Invite(ctx, q.explicitSearch)
	}
	return counter.Check(ctx, q.Program, counter.Options{
		Threads: q.Threads, Checks: q.Checks, ErrorLabel: q.ErrorLabel, Exhaustive: q.Engine == Counter, NoReduce: q.NoReduce, Progress: q.Status,
	})
}

func (q Question) explicitSearch(ctx context.Context, threads report.Threads, checks report.Checks) (report.Result, error) {
	result, err := explicit.Check(ctx, q.Program, explicit.Options{Threads: threads, Checks: checks, ErrorLabel: q.ErrorLabel, NoSymmetry: q.NoSymmetry})
	result.Warnings = slices.DeleteFunc(result.Warnings, func(warning string) bool { return slices.Contains(template.Of(q.Program).Warnings, warning) })
	return result, err
}

// crossChecked is run, confirmed by the other engine if that was asked for.
func (q Question) crossChecked(ctx context.Context) (report.Result, error) {
	result, err := q.run(ctx)
	if err != nil || !q.CrossCheck {
		return result, err
	}
	return q.confirm(ctx, result)
}
