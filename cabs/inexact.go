package cabs

import (
	"context"
	"fmt"

	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/program/exact"
	"bboom/cabs/internal/program/ir"
)

// decide is verify, but it calls no failure real that may rest on what is not modelled: it looks for another instead.
func (c *check) decide(ctx context.Context, program *ir.Program, config verify.Config) (verify.Outcome, error) {
	reasons := exact.Reasons(program)
	if reasons == nil {
		return c.verify(ctx, program, config)
	}
	doubted := func(o verify.Outcome) verify.Outcome {
		if o.Failure != nil {
			at := o.Failure.Steps[len(o.Failure.Steps)-1].Place
			o.Reason = fmt.Sprintf("the failure that was found at %v may rest on what is not modelled, such as %s", at, reasons[0])
			o.Verdict, o.Threads, o.Failure, o.Warnings = Unknown, config.Threads, nil, nil
		}
		return o
	}
	loose := config
	loose.AnyAnswer = true
	loose.OnProgress = func(p verify.Progress) {
		c.establish(program, func(cause error) verify.Outcome { return doubted(p.Stopped(cause)) }, nil)
	}
	first, err := c.verify(ctx, program, loose)
	if err != nil || first.Failure == nil {
		return first, err
	}
	// The restricted program has fewer runs, so that only its failures say something.
	settled := func(o verify.Outcome) verify.Outcome {
		if o.Failure == nil {
			return doubted(first)
		}
		o.SafeUpTo = first.SafeUpTo
		return o
	}
	config.OnProgress = func(p verify.Progress) {
		c.establish(program, func(cause error) verify.Outcome { return settled(p.Stopped(cause)) }, nil)
	}
	second, err := c.verify(ctx, exact.Restrict(program), config)
	return settled(second), err
}
