package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"bboom/internal/base/report"
	"bboom/internal/dev/peer"
)

// size is a value of a model's constant N.
type size int64

// entrant is a tool in a race, with how far it has come.
type entrant struct {
	name  string
	check func(context.Context, size, peer.Limits) (peer.Outcome, error)
	// last is its run at the size reached, and before the one at the size below, if there was one.
	reached      size
	last, before peer.Outcome
	// out says why it runs no more.
	out string
}

// race finds the largest size that the faster peer finishes, with as few long runs as it can.
type race struct {
	name   string
	peers  []*entrant
	limits peer.Limits
	log    io.Writer
}

const (
	// A peer has lost once it takes this many times as long as another, and longer than noise explains.
	losingFactor = 2
	noise        = time.Second
	// A size is hopeless if it is expected to take this many times the limit.
	hopelessFactor = 1.25
)

// run goes through the sizes until all peers are out, and returns the fastest at the last that any finished, or nil.
func (r *race) run(ctx context.Context, from, most size) (winner *entrant, err error) {
	for n := from; n <= most; n++ {
		var leader *entrant
		for _, e := range slices.SortedStableFunc(slices.Values(r.peers), func(a, b *entrant) int { return cmp.Compare(a.last.Time, b.last.Time) }) {
			if err := r.advance(ctx, e, n, leader); err != nil {
				return nil, err
			}
			if e.reached == n && (leader == nil || e.last.Time < leader.last.Time) {
				leader = e
			}
		}
		if leader == nil {
			break
		}
		winner = leader
		for _, e := range r.peers {
			if e.out == "" && e.last.Time > patience(leader) {
				e.out = lost(n)
			}
		}
	}
	return winner, nil
}

func patience(leader *entrant) time.Duration { return max(losingFactor*leader.last.Time, noise) }

func lost(n size) string { return fmt.Sprintf("over %d times slower at N = %d", losingFactor, n) }

// advance has a peer try a size, unless it is out. It gets no more time than it takes to lose to the leader at that size.
func (r *race) advance(ctx context.Context, e *entrant, n size, leader *entrant) error {
	if expected := e.expected(); e.out == "" && expected.Seconds() > hopelessFactor*r.limits.Time.Seconds() {
		e.out = fmt.Sprintf("N = %d would take about %s", n, seconds(expected))
	}
	if e.out != "" {
		return nil
	}
	limits := r.limits
	if leader != nil {
		limits.Time = min(limits.Time, patience(leader))
	}
	outcome, err := r.measure(ctx, e, n, limits)
	switch {
	case err != nil:
		return err
	case outcome.Limit == peer.TimeLimit && limits.Time < r.limits.Time:
		e.out = lost(n)
	case outcome.Limit != "":
		e.out = fmt.Sprintf("%s limit at N = %d", outcome.Limit, n)
	default:
		e.reached, e.last, e.before = n, outcome, e.last
	}
	return nil
}

// expected guesses the time for the next size from the growth of the states, which unlike that of the time has no noise.
func (e *entrant) expected() time.Duration {
	if e.before.States == 0 || e.last.Time < noise/4 {
		return 0
	}
	return time.Duration(float64(e.last.Time) * float64(e.last.States) / float64(e.before.States))
}

func (r *race) measure(ctx context.Context, e *entrant, n size, limits peer.Limits) (peer.Outcome, error) {
	outcome, err := e.check(ctx, n, limits)
	if err != nil {
		return outcome, fmt.Errorf("%s with N = %d: %w", e.name, n, err)
	}
	fmt.Fprintf(r.log, "%s\t%s\tN=%d\t%s\tuser %s\n", r.name, e.name, n, describe(outcome), seconds(outcome.UserTime))
	if outcome.Verdict == report.Unsafe {
		return outcome, fmt.Errorf("%w: %s says that the model is unsafe with N = %d", report.ErrInternal, e.name, n)
	}
	return outcome, nil
}
