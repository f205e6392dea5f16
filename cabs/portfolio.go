package cabs

import (
	"context"
	"slices"
	"time"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/program/deadlock"
	"bboom/cabs/internal/program/ir"
)

// pace is how long the latest attempt, by its role, goes on before the next begins, unless one ends.
type pace map[role]time.Duration

// leisurely lets most programs be decided by one attempt, whose rounds are shown and whose predicates are the proof.
var leisurely = pace{leading: 800 * time.Millisecond, excluding: 600 * time.Millisecond, aside: 1500 * time.Millisecond}

// deadlockShare shortens the first wait if there are ghosts for deadlock, which make the other checks much harder.
const deadlockShare = 4

// inquiry is what all attempts at a program have in common.
type inquiry struct {
	decider
	program, watched *ir.Program // without and with the ghosts for deadlock
	config           verify.Config
	whole            concerns
}

// portfolio decides all concerns of a program together and, if that is slow, each by itself too.
type portfolio struct {
	inquiry
	attempts
}

// decideChecks decides a program, given the same with its ghosts for deadlock.
func (d decider) decideChecks(ctx context.Context, program, watched *ir.Program, config verify.Config) (verify.Outcome, error) {
	q := inquiry{d, program, watched, config, concernsOf(watched)}
	if len(q.whole) < 2 && !q.whole.has(ir.Deadlock) || config.Oblivious || config.Mixing != abstract.Broadcast {
		return d.decide(ctx, watched, config)
	}
	outcome, last, err := (&portfolio{inquiry: q}).run(ctx, leisurely)
	if err != nil || outcome.Failure == nil || last == leading {
		return outcome, err
	}
	return q.withFewestThreads(ctx, outcome)
}

// withFewestThreads goes on below the failure of one check, until all are proved for fewer threads.
func (q inquiry) withFewestThreads(ctx context.Context, failed verify.Outcome) (verify.Outcome, error) {
	ctx, cancel := context.WithTimeout(ctx, verify.FewerThreadsPatience)
	defer cancel()
	below := q
	below.announce = func(standing) {}
	below.config.AnyAnswer, below.config.OnRound, below.config.OnProgram = true, nil, nil
	for q.config.Threads == Any && failed.Threads > failed.SafeUpTo+1 {
		q.announce(final(failed))
		below.config.Threads = failed.Threads - 1
		switch fewer, _, err := (&portfolio{inquiry: below}).run(ctx, pace{}); fewer.Verdict {
		case Safe:
			failed = failed.Above(below.config.Threads, Any)
		case Unsafe:
			failed = fewer.Above(max(failed.SafeUpTo, fewer.SafeUpTo), Any)
		default:
			return failed, err
		}
	}
	return failed, nil
}

// run also returns the role of the attempt that settled the outcome.
func (f *portfolio) run(ctx context.Context, p pace) (outcome verify.Outcome, last role, err error) {
	f.ended = make(chan *attempt)
	f.begin(ctx, f.whole, leading)
	f.announce(f.standing)
	wait := p[leading]
	if f.whole.has(ir.Deadlock) {
		wait /= deadlockShare
	}
	for due := time.After(wait); f.running > 0; {
		settled := false
		select {
		case <-due:
		case a := <-f.ended:
			f.running--
			last, settled = a.role, a.fault != nil || a.standing(nil).Failure != nil
			if a.dropped && !settled && f.running > 0 {
				continue
			}
		}
		found := f.findings(nil)
		open := found.open(f.whole)
		if settled || len(open) == 0 {
			break
		}
		// An attempt that has a failure will end within its patience for fewer threads.
		if found.failure() == nil && ctx.Err() == nil && f.advance(ctx, open) {
			due = time.After(p[f.all[len(f.all)-1].role])
		}
	}
	if err := f.finish(); err != nil {
		return verify.Outcome{}, last, err
	}
	return f.outcome(context.Cause(ctx)), last, nil
}

// advance drops the attempts that are outdated, and reports whether it has begun another.
func (f *portfolio) advance(ctx context.Context, open concerns) (begun bool) {
	// Without the ghosts for deadlock, the other checks are easier.
	haunted := func(a *attempt) bool { return !a.dropped && a.concerns.has(ir.Deadlock) && !open.has(ir.Deadlock) }
	begun = f.include(haunted) && f.begin(ctx, open, leading)
	f.drop(func(a *attempt) bool { return haunted(a) || !slices.ContainsFunc(a.concerns, open.has) })
	if begun || open.has(ir.Deadlock) && f.begin(ctx, concerns{ir.Deadlock}, excluding) {
		return true
	}
	return slices.ContainsFunc(open, func(kind ir.Violation) bool {
		taken := f.include(func(a *attempt) bool { return a.role == aside && a.concerns[len(a.concerns)-1] == kind })
		// A failed assertion ends the process, so no check is blamed for what follows one.
		return !taken && f.begin(ctx, open.where(func(k ir.Violation) bool { return k == kind || k == ir.Assertion }), aside)
	})
}

// begin starts an attempt, unless there has been one like it.
func (f *portfolio) begin(ctx context.Context, some concerns, as role) bool {
	alike := func(a *attempt) bool {
		return slices.Equal(a.concerns, some) && (a.role == excluding) == (as == excluding)
	}
	if f.include(alike) {
		return false
	}
	config := f.config
	if as == aside {
		config.OnRound, config.OnProgram = nil, nil
		config.MaxMemory /= 2 * uint64(len(f.whole))
	}
	a := &attempt{concerns: some, role: as, standing: config.Start().Stopped}
	f.start(ctx, a, func(ctx context.Context, announce func(standing)) (verify.Outcome, error) {
		if as == excluding {
			return excludeDeadlock(ctx, f.program, config), nil
		}
		return decider{f.check, announce}.decide(ctx, f.variant(ctx, some), config)
	})
	return true
}

func (f *portfolio) variant(ctx context.Context, some concerns) *ir.Program {
	switch {
	case len(some) == len(f.whole):
		return f.watched
	case some.has(ir.Deadlock):
		return deadlock.Instrument(ctx, some.of(f.program))
	}
	return some.of(f.program)
}

func (f *portfolio) outcome(stoppedBy error) verify.Outcome {
	found := f.findings(stoppedBy)
	o := found.outcome(f.whole, f.config.Threads)
	open := found.open(f.whole)
	if names := open.names(checkNames(f.options.Checks)); o.Verdict == Unknown && len(open) < len(f.whole) && names != nil {
		o.Reason += "; undecided: " + enumerate(names, "and")
	}
	return o
}

// standing is never safe, since that verdict has yet to be qualified.
func (f *portfolio) standing(stoppedBy error) verify.Outcome {
	if o := f.outcome(stoppedBy); o.Verdict != Safe {
		return o
	}
	return f.config.Start().Stopped(stoppedBy)
}
