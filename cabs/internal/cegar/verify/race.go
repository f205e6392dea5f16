package verify

import (
	"cmp"
	"context"
	"fmt"
	"sync"
	"time"

	"bboom/internal/base/report"
)

// Refinement has a head start, since its traces are shorter and its proofs explain themselves.
// It ends with whichever comes first.
const (
	headStartRounds = 10
	headStartTime   = 500 * time.Millisecond
)

// lastChance is how long the other lanes may go on once refinement has given up.
const lastChance = 10 * time.Second

// lane is a method that runs beside refinement. It is told whether that is still at work.
type lane func(ctx context.Context, refining func() bool) (finding, error)

func (v *verifier) lanes(threads report.Threads) []lane {
	lanes := []lane{v.searchLane(threads)}
	for _, p := range provers {
		lanes = append(lanes, v.proverLane(p, threads))
	}
	return lanes
}

// race runs the loop and the lanes until one of them has a verdict.
func (v *verifier) race(ctx context.Context, threads report.Threads) (finding, error) {
	if v.RefineOnly {
		return v.loop(ctx, threads, func() {})
	}
	if v.ProofsOnly {
		return v.anyProof(ctx, threads)
	}
	racing, finish := context.WithCancel(ctx)
	defer finish()
	headStart, endHeadStart := context.WithDeadline(racing, v.began.Add(headStartTime))
	defer endHeadStart()
	refining, endRefining := context.WithCancel(racing)
	if v.AnyAnswer || v.Failure != nil { // then the proof is not shown
		endHeadStart()
	}

	var running sync.WaitGroup
	lanes := v.lanes(threads)
	findings, faults := make([]finding, len(lanes)), make([]error, len(lanes))
	for i, l := range lanes {
		running.Go(func() {
			<-headStart.Done()
			if racing.Err() != nil {
				return
			}
			findings[i], faults[i] = l.guarded(racing, func() bool { return refining.Err() == nil })
			if findings[i].decided() || faults[i] != nil {
				finish()
			}
		})
	}
	refined, err := v.loop(racing, threads, func() {
		if v.Rounds >= headStartRounds {
			endHeadStart()
		}
	})
	overtaken := err != nil && racing.Err() != nil
	if err != nil || refined.decided() {
		finish()
	}
	endHeadStart()
	endRefining()
	defer time.AfterFunc(lastChance, finish).Stop()
	running.Wait()

	if err != nil && !overtaken {
		return finding{}, err
	}
	if fault := cmp.Or(faults...); fault != nil {
		return finding{}, fault
	}
	if overtaken {
		refined = finding{verdict: report.Unknown}
	}
	found, conflict := v.conclude(threads, append([]finding{refined}, findings...))
	if conflict != nil || found.decided() {
		return found, conflict
	}
	return found, err
}

// guarded runs the lane. Being stopped is no fault.
func (l lane) guarded(ctx context.Context, refining func() bool) (found finding, fault error) {
	found.verdict = report.Unknown
	fault = report.Guard(func() error {
		result, err := l(ctx, refining)
		if err == nil {
			found = result
		} else if ctx.Err() == nil {
			return err
		}
		return nil
	})
	return found, fault
}

// conclude returns the first finding with a verdict, or else the first.
func (v *verifier) conclude(threads report.Threads, findings []finding) (finding, error) {
	best := findings[0]
	for _, f := range findings {
		v.SafeUpTo = max(v.SafeUpTo, f.safeUpTo)
		switch {
		case !f.decided():
		case !best.decided():
			best = f
		case f.verdict != best.verdict:
			return finding{}, fmt.Errorf("%w: %s and %s disagree", report.ErrInternal, best.method, f.method)
		}
	}
	if best.verdict == report.Safe {
		v.SafeUpTo = max(v.SafeUpTo, threads)
	}
	return best, nil
}
