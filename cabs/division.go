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

// division decides all concerns of a program together and, if that is slow, each by itself too.
type division struct {
	decider
	attempts
	program, watched *ir.Program // without and with the ghosts for deadlock
	config           verify.Config
	whole            concerns
}

// decideChecks decides a program, given the same with its ghosts for deadlock.
func (d decider) decideChecks(ctx context.Context, program, watched *ir.Program, config verify.Config) (verify.Outcome, error) {
	whole := concernsOf(watched)
	if len(whole) < 2 && !whole.has(ir.Deadlock) || config.Oblivious || config.Mixing != abstract.Broadcast {
		return d.decide(ctx, watched, config)
	}
	divide := func(ctx context.Context, d decider, config verify.Config, p pace) (verify.Outcome, role, error) {
		return (&division{decider: d, program: program, watched: watched, config: config, whole: whole}).run(ctx, p)
	}
	outcome, last, err := divide(ctx, d, config, leisurely)
	if last == leading {
		return outcome, err
	}
	// Another check may fail with fewer threads.
	ctx, cancel := context.WithTimeout(ctx, verify.FewerThreadsPatience)
	defer cancel()
	config.AnyAnswer, config.OnRound, config.OnProgram = true, nil, nil
	for err == nil && outcome.Failure != nil && outcome.Warnings != nil {
		d.announce(final(outcome))
		config.Threads = outcome.Threads - 1
		var fewer verify.Outcome
		fewer, _, err = divide(ctx, decider{d.check, func(standing) {}}, config, pace{})
		switch fewer.Verdict {
		case Safe:
			outcome = outcome.Above(config.Threads, Any)
		case Unsafe:
			outcome = fewer.Above(max(outcome.SafeUpTo, fewer.SafeUpTo), Any)
		default:
			return outcome, err
		}
	}
	return outcome, err
}

// run also returns the role of the attempt that settled the outcome.
func (d *division) run(ctx context.Context, p pace) (outcome verify.Outcome, last role, err error) {
	d.ended = make(chan *attempt)
	d.begin(ctx, d.whole, leading)
	d.announce(d.standing)
	wait := p[leading]
	if d.whole.has(ir.Deadlock) {
		wait /= deadlockShare
	}
	for due := time.After(wait); d.running > 0; {
		settled := false
		select {
		case <-due:
		case a := <-d.ended:
			d.running--
			last, settled = a.role, a.fault != nil || a.standing(nil).Failure != nil
			if a.dropped && !settled && d.running > 0 {
				continue
			}
		}
		found := d.findings(nil)
		open := found.open(d.whole)
		if settled || len(open) == 0 {
			break
		}
		// An attempt that has a failure will end within its patience for fewer threads.
		if found.failure() == nil && ctx.Err() == nil && d.advance(ctx, open) {
			due = time.After(p[d.all[len(d.all)-1].role])
		}
	}
	if err := d.finish(); err != nil {
		return verify.Outcome{}, last, err
	}
	return d.outcome(context.Cause(ctx)), last, nil
}

// advance drops the attempts that are outdated, and reports whether it has begun another.
func (d *division) advance(ctx context.Context, open concerns) (begun bool) {
	// Without the ghosts for deadlock, the other checks are easier.
	haunted := func(a *attempt) bool { return !a.dropped && a.concerns.has(ir.Deadlock) && !open.has(ir.Deadlock) }
	begun = d.any(haunted) && d.begin(ctx, open, leading)
	d.drop(func(a *attempt) bool { return haunted(a) || !slices.ContainsFunc(a.concerns, open.has) })
	if begun || open.has(ir.Deadlock) && d.begin(ctx, concerns{ir.Deadlock}, excluding) {
		return true
	}
	return slices.ContainsFunc(open, func(kind ir.Violation) bool {
		taken := d.any(func(a *attempt) bool { return a.role == aside && a.concerns[len(a.concerns)-1] == kind })
		// A failed assertion ends the process, so no check is blamed for what follows one.
		return !taken && d.begin(ctx, open.where(func(k ir.Violation) bool { return k == kind || k == ir.Assertion }), aside)
	})
}

// begin starts an attempt, unless there has been one like it.
func (d *division) begin(ctx context.Context, some concerns, as role) bool {
	if d.any(func(a *attempt) bool {
		return slices.Equal(a.concerns, some) && (a.role == excluding) == (as == excluding)
	}) {
		return false
	}
	config := d.config
	if as == aside {
		config.OnRound, config.OnProgram = nil, nil
		config.MaxMemory /= 2 * uint64(len(d.whole))
	}
	a := &attempt{concerns: some, role: as, standing: config.Start().Stopped}
	d.start(ctx, a, func(ctx context.Context, announce func(standing)) (verify.Outcome, error) {
		if as == excluding {
			return excludeDeadlock(ctx, d.program, config), nil
		}
		return decider{d.check, announce}.decide(ctx, d.variant(ctx, some), config)
	})
	return true
}

func (d *division) variant(ctx context.Context, some concerns) *ir.Program {
	switch {
	case len(some) == len(d.whole):
		return d.watched
	case some.has(ir.Deadlock):
		return deadlock.Instrument(ctx, some.of(d.program))
	}
	return some.of(d.program)
}

func (d *division) outcome(stoppedBy error) verify.Outcome {
	found := d.findings(stoppedBy)
	o := found.outcome(d.whole, d.config.Threads)
	if open := found.open(d.whole); o.Verdict == Unknown && len(open) < len(d.whole) {
		o.Reason += "; undecided: " + enumerate(open.names(checkNames(d.options.Checks)), "and")
	}
	return o
}

// standing is never safe, since that verdict has yet to be qualified.
func (d *division) standing(stoppedBy error) verify.Outcome {
	if o := d.outcome(stoppedBy); o.Verdict != Safe {
		return o
	}
	return d.config.Start().Stopped(stoppedBy)
}
