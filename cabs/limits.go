package cabs

import (
	"context"
	"fmt"

	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/program/ir"
)

// withinLimits keeps the safe outcome of a program only if no run can pass a limit of the model.
func (d decider) withinLimits(ctx context.Context, program *ir.Program, config verify.Config, safe verify.Outcome) (verify.Outcome, error) {
	limited := program.Limited()
	if limited == nil {
		return safe, nil
	}
	settled := func(o verify.Outcome) verify.Outcome {
		switch {
		case o.Verdict == Safe:
			return safe
		case o.Failure != nil && o.Failure.Purpose == ir.Guards:
			return o
		}
		unknown := safe
		unknown.Verdict, unknown.Method, unknown.SafeUpTo = Unknown, "", o.SafeUpTo
		const only = "nothing fails as long as %s, but %s at %v"
		if f := o.Failure; f != nil {
			unknown.Reason = fmt.Sprintf(only, f.Message, "a run can go past that", f.Steps[len(f.Steps)-1].Place)
		} else {
			unknown.Reason = fmt.Sprintf(only+" (%s)", limited.Limit.Text, "a run may go past that", limited.Place, o.Reason)
		}
		return unknown
	}
	config.AnyAnswer = true
	outcome, err := d.verifyAs(ctx, program.AssertingLimits(), config, settled)
	return settled(outcome), err
}

// limitWarnings qualifies what is said of a program before it is known to stay within its limits.
func limitWarnings(program *ir.Program) []string {
	if n := program.Limited(); n != nil {
		return []string{fmt.Sprintf("%v: only the runs are covered in which %s", n.Place, n.Limit.Text)}
	}
	return nil
}
