package verify

import (
	"context"
	"math"

	"bboom/cabs/internal/cegar/simulate"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/run/exhaust"
	"bboom/internal/base/report"
)

// ladder searches a graph exhaustively, with one thread more each time. Its thread counts include main.
type ladder struct {
	graph *flow.Graph
	bound report.Threads

	proved  int
	safe    bool // up to the bound
	failure flow.Path

	limits exhaust.Limits
	search *exhaust.Search // nil once it can do no more
}

func newLadder(g *flow.Graph, bound report.Threads, proved, bytes int) *ladder {
	l := &ladder{graph: g, bound: bound, proved: proved, limits: exhaust.Limits{Bytes: bytes}}
	l.start()
	return l
}

func allows(bound report.Threads, threads int) bool {
	return bound == report.Any || threads <= int(bound)
}

func (l *ladder) start() {
	// In so many rounds a loop has started all the threads that run, and one that does not.
	l.limits.Threads, l.limits.ExactRounds = l.proved+1, max(l.limits.ExactRounds, uint64(l.proved+1))
	l.search = exhaust.New(l.graph, l.limits)
}

// skipTo goes on above some threads that are known to be safe.
func (l *ladder) skipTo(proved int) {
	l.proved = proved
	l.start()
}

// promising is false if the search at hand has many threads, and could at best lead to one with more.
func (l *ladder) promising() bool {
	const few = 8
	return l.search != nil && (l.proved < few || l.bound != report.Any || !l.search.Bounded)
}

func (l *ladder) climb(ctx context.Context, effort exhaust.Work) {
	for l.search != nil && effort > 0 {
		search, before := l.search, l.search.Work()
		search.Run(ctx, effort)
		effort -= search.Work() - before + exhaust.Work(len(l.graph.Locations))
		if search.Status == exhaust.Unfinished {
			return
		}
		l.search = nil
		switch {
		case search.Status == exhaust.GaveUp:
		case search.Status == exhaust.Safe:
			l.proved++
			l.safe = !search.Bounded || !allows(l.bound, l.proved+1)
			if !l.safe {
				l.start()
			}
		case search.Exact() || simulate.Path(l.graph, search.Failure).Feasible(smt.Builtin(ctx)) == smt.Sat:
			l.failure = search.Failure
		default:
			l.widenLater()
		}
	}
}

// widenLater follows an invented failure with a more exact search, and in the end with one that never widens.
func (l *ladder) widenLater() {
	const factor, most = 8, 64
	switch {
	case l.limits.ExactRounds == math.MaxUint64:
		return
	case l.limits.ExactRounds < most:
		l.limits.ExactRounds *= factor
	default:
		l.limits.ExactRounds = math.MaxUint64
	}
	l.start()
}
