package cabs

import (
	"context"
	"fmt"

	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/report"
)

// excludeDeadlock is safe or unknown, and says nothing of the other checks.
func excludeDeadlock(ctx context.Context, program *ir.Program, config verify.Config) verify.Outcome {
	outcome := verify.Outcome{Verdict: Unknown, Threads: config.Threads, Method: verify.ExcludeDeadlock(ctx, program, config)}
	if outcome.Method != "" {
		outcome.Verdict = Safe
	}
	return outcome
}

// qualifyDeadlock adds to a safe program what its ghosts took for granted, and what the bound may have hidden from them.
func qualifyDeadlock(ctx context.Context, program, watched *ir.Program, bound report.Threads) {
	program.Assumptions = watched.Assumptions
	if watched == program || bound == Any || program.Replicated {
		return
	}
	if most := verify.MostThreads(ctx, program); most == Any || most > bound {
		program.Unchecked = append(program.Unchecked,
			fmt.Sprintf("the program may start more threads than -n %d lets run, and a wait that one of them might end counts as no deadlock", bound))
	}
}
