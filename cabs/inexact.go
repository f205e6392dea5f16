package cabs

import (
	"context"
	"fmt"

	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/program/exact"
	"bboom/cabs/internal/program/ir"
)

// decide is verify, but it calls no failure real that may rest on what is not modelled: it looks for another instead.
func (d decider) decide(ctx context.Context, program *ir.Program, config verify.Config) (verify.Outcome, error) {
	reasons := exact.Reasons(program)
	if reasons == nil {
		return d.verifyAs(ctx, program, config, func(o verify.Outcome) verify.Outcome { return o })
	}
	doubted := func(o verify.Outcome) verify.Outcome {
		if o.Failure != nil {
			found := newResult(d.path, d.source, program, d.options, o).failure()
			o.Reason = fmt.Sprintf("%s is possible but not confirmed: it may rest on what is not modelled, such as %s", found, reasons[0])
			o.Verdict, o.Threads, o.Method, o.Failure, o.Warnings = Unknown, config.Threads, "", nil, nil
		}
		return o
	}
	loose := config
	loose.AnyAnswer = true
	first, err := d.verifyAs(ctx, program, loose, doubted)
	if err != nil || first.Failure == nil {
		return first, err
	}
	// The restricted program has fewer runs, so that only its failures say something.
	settled := func(o verify.Outcome) verify.Outcome {
		if o.Failure == nil {
			return doubted(first)
		}
		return o.Above(first.SafeUpTo, config.Threads)
	}
	second, err := d.verifyAs(ctx, exact.Restrict(program), config, settled)
	second = settled(second)
	if err != nil || second.Failure == nil || second.Warnings == nil || first.Threads < second.Threads || config.AnyAnswer {
		return second, err
	}
	return d.excludeFewer(ctx, program, loose, second)
}

// excludeFewer tries to prove that a failure has the fewest threads, also among the runs that rest on inexact values.
func (d decider) excludeFewer(ctx context.Context, program *ir.Program, config verify.Config, failed verify.Outcome) (verify.Outcome, error) {
	ctx, cancel := context.WithTimeout(ctx, verify.FewerThreadsPatience)
	defer cancel()
	config.Threads = failed.Threads - 1
	fewer, err := d.verifyAs(ctx, program, config, func(verify.Outcome) verify.Outcome { return failed })
	if fewer.Verdict == Safe {
		failed = failed.Above(config.Threads, Any)
	}
	return failed, err
}

// verifyAs verifies a variant of a program. If the check is stopped meanwhile, its answer is what has been established, as meant for the program.
func (d decider) verifyAs(ctx context.Context, variant *ir.Program, config verify.Config, meant func(verify.Outcome) verify.Outcome) (verify.Outcome, error) {
	config.OnProgress = func(p verify.Progress) {
		d.announce(func(cause error) verify.Outcome { return meant(p.Stopped(cause)) })
	}
	config.OnProgress(config.Start())
	return d.verify(ctx, variant, config)
}
