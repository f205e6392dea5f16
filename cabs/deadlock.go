package cabs

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/report"
)

// deadlockDelay lets the first rounds of refinement have a small program to themselves.
const deadlockDelay = 200 * time.Millisecond

// decideWatched decides the program that has the ghosts for deadlock, and meanwhile tries to rule out deadlock by itself.
// If that comes first, it decides the program without them, in which the other checks are easier.
func (c *check) decideWatched(ctx context.Context, program, watched *ir.Program, config verify.Config) (verify.Outcome, error) {
	if watched == program || config.Oblivious || config.Mixing != abstract.Broadcast {
		return c.decide(ctx, watched, config)
	}
	together, stop := context.WithCancel(ctx)
	defer stop()
	var (
		beside sync.WaitGroup
		method verify.Method
		fault  error
	)
	hurry := make(chan struct{})
	beside.Go(func() {
		select {
		case <-together.Done():
			return
		case <-hurry:
		case <-time.After(deadlockDelay):
		}
		fault = report.Guard(func() error { method = verify.ExcludeDeadlock(together, program, config); return nil })
		if method != "" || fault != nil {
			stop()
		}
	})
	outcome, err := c.decide(together, watched, config)
	if err != nil || outcome.Verdict != Unknown {
		stop()
	}
	close(hurry)
	beside.Wait()
	switch {
	case fault != nil:
		return outcome, fault
	case err != nil || outcome.Verdict != Unknown || method == "":
		return outcome, err
	}
	outcome, err = c.decide(ctx, program, config)
	if outcome.Verdict == Safe && !slices.ContainsFunc(program.Nodes, func(n *ir.Node) bool { return n.Kind == ir.Assert }) {
		outcome.Method = method
	}
	return outcome, err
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
