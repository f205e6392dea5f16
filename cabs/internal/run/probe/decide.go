package probe

import (
	"context"

	"bboom/cabs/internal/program/flow"
	"bboom/internal/base/report"
)

// Finding is what Decide found, if anything. Its thread counts include main.
type Finding struct {
	Failure  flow.Path
	Random   bool // a random run found the failure
	Safe     bool
	SafeUpTo int
}

// The effort of Decide's first pass; each later one takes four times as much.
const (
	firstBytes = 2 << 20
	firstSteps = 4000
	passes     = 5
)

// crowds are the numbers of threads that random runs try.
var crowds = []int{2, 3, 4, 6, 12, 48, 160}

// Decide takes turns at exhaustive searches and random runs, with growing effort up to a limit.
// A search stores no more than about maxBytes.
func Decide(ctx context.Context, g *flow.Graph, bound report.Threads, maxBytes int) Finding {
	d := decider{graph: g, bound: bound, walker: NewWalker(g)}
	for pass := 0; pass < passes && ctx.Err() == nil && !d.decided(); pass++ {
		d.exhaust(ctx, min(firstBytes<<(2*pass), maxBytes))
		if !d.decided() {
			d.hunt(ctx, firstSteps<<(2*pass))
		}
	}
	return d.Finding
}

type decider struct {
	Finding
	graph  *flow.Graph
	bound  report.Threads
	walker *Walker
}

func (d *decider) decided() bool { return d.Safe || d.Failure != nil }

func (d *decider) allows(threads int) bool { return d.bound == report.Any || threads <= int(d.bound) }

// exhaust searches with more and more threads, until it has stored about the given bytes in all.
func (d *decider) exhaust(ctx context.Context, bytes int) {
	for threads := d.SafeUpTo + 1; d.allows(threads) && bytes > 0 && !d.decided(); threads++ {
		search := Exhaust(ctx, d.graph, threads, bytes)
		d.Failure = search.Failure
		if search.GaveUp {
			return
		}
		if search.Complete {
			d.SafeUpTo, d.Safe = threads, !search.Bounded || !d.allows(threads+1)
		}
		bytes -= search.Bytes
		if !search.Bounded {
			return // more threads would change nothing
		}
	}
}

func (d *decider) hunt(ctx context.Context, steps int) {
	for _, threads := range crowds {
		last := !d.allows(threads + 1)
		if last {
			threads = int(d.bound)
		}
		if threads > d.SafeUpTo {
			d.Failure = d.walker.Hunt(ctx, threads, steps)
		}
		if d.Failure != nil || last {
			break
		}
	}
	for d.Failure != nil && d.Failure.Threads() > d.SafeUpTo+1 {
		smaller := d.walker.Hunt(ctx, d.Failure.Threads()-1, steps)
		if smaller == nil {
			break
		}
		d.Failure = smaller
	}
	d.Random = d.Failure != nil
}
