package verify

import (
	"context"
	"fmt"
	"math"
	"sync"
	"time"

	"bboom/cabs/internal/run/probe"
	"bboom/internal/base/report"
)

// Refinement has a head start, since its traces are shorter and its proofs explain themselves.
const (
	probeDelay      = 500 * time.Millisecond
	exhaustionDelay = 4 * time.Second // before a safe verdict without predicates is accepted
)

// lastChance is how long concrete searches may go on once refinement has given up.
const lastChance = 10 * time.Second

// race runs the loop and, beside it, concrete searches. Those start only once
// the model checker has answered, so that a broken one never goes unnoticed.
func (v *verifier) race(ctx context.Context, threads report.Threads) (finding, error) {
	if v.RefineOnly {
		return v.loop(ctx, threads, func() {})
	}
	racing, finish := context.WithCancel(ctx)
	defer finish()
	var (
		probing      sync.WaitGroup
		probed       probe.Finding
		fault        error
		loopEnded    = make(chan struct{})
		total        = v.total(threads)
		belowFailure = v.Failure != nil // then the proof is not shown
	)
	wait := func(delay time.Duration) {
		if v.AnyAnswer {
			return
		}
		select {
		case <-time.After(time.Until(v.began.Add(delay))):
		case <-loopEnded:
		}
	}
	search := func() {
		wait(probeDelay)
		probed = probe.Decide(racing, v.original, total, v.searchBytes())
		if probed.Safe && !belowFailure {
			wait(exhaustionDelay)
		}
		if probed.Safe || probed.Failure != nil {
			finish()
		}
	}
	startProbe := sync.OnceFunc(func() {
		probing.Go(func() { fault = report.Guard(func() error { search(); return nil }) })
	})
	if v.Rounds > 0 || v.AnyAnswer {
		startProbe()
	}
	found, err := v.loop(racing, threads, startProbe)
	overtaken := err != nil && racing.Err() != nil
	if err != nil || found.verdict != report.Unknown {
		finish()
	}
	close(loopEnded)
	defer time.AfterFunc(lastChance, finish).Stop()
	probing.Wait()
	if fault != nil {
		return finding{}, fault
	}
	if !overtaken && found.verdict != report.Unknown {
		return found, crossCheck(found, probed, err)
	}
	v.SafeUpTo = max(v.SafeUpTo, v.besidesMain(probed.SafeUpTo))
	switch {
	case probed.Safe:
		v.SafeUpTo = max(v.SafeUpTo, threads)
		return finding{verdict: report.Safe, method: Exhaustion}, nil
	case probed.Failure != nil && probed.Random:
		return finding{verdict: report.Unsafe, method: RandomRuns, path: probed.Failure}, nil
	case probed.Failure != nil:
		return finding{verdict: report.Unsafe, method: Exhaustion, path: probed.Failure}, nil
	}
	return found, err
}

// searchBytes keeps a concrete search from ending, at the memory limit, a run that refinement could finish.
func (v *verifier) searchBytes() int {
	const share = 8 // a search holds a few times what it counts
	if v.MaxMemory == 0 {
		return math.MaxInt
	}
	return int(min(v.MaxMemory/share, math.MaxInt))
}

func crossCheck(found finding, probed probe.Finding, err error) error {
	if found.verdict == report.Safe && probed.Failure != nil || found.verdict == report.Unsafe && probed.Safe {
		return fmt.Errorf("%w: abstraction and concrete execution disagree", report.ErrInternal)
	}
	return err
}
