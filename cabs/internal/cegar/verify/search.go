package verify

import (
	"context"
	"math"

	"bboom/cabs/internal/cegar/simulate"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/run/exhaust"
	"bboom/cabs/internal/run/probe"
	"bboom/internal/base/report"
)

// The searches take turns on one core. Each turn is longer than the last, so that a long run has its chance.
const (
	firstTurn   = 1 << 13 // steps of random runs
	longestTurn = 1 << 21
	// exhaustShare is how much more effort the exhaustive search gets.
	exhaustShare = 4
	// lastTurn ends the hunt for a failure once refinement has given up.
	lastTurn = 1 << 20
)

// crowds are the numbers of threads that random runs try.
var crowds = []int{2, 3, 4, 6, 9, 17, 48, 160}

// searcher runs a program: exhaustively with more and more threads, and at random. Its thread counts include main.
type searcher struct {
	finding
	graph  *flow.Graph
	bound  report.Threads
	proved int // threads

	limits exhaust.Limits
	search *exhaust.Search // nil once it can do no more
	walker *probe.Walker
}

func (v *verifier) searchLane(threads report.Threads) lane {
	s := &searcher{graph: v.original, bound: v.total(threads), limits: exhaust.Limits{Bytes: v.searchBytes()}}
	mains := int(v.total(1) - 1)
	if v.SafeUpTo > 0 && v.graph.Spawns() {
		s.proved = int(v.SafeUpTo) + mains
	}
	return lane{run: func(ctx context.Context, refining func() bool) (finding, error) {
		s.verdict, s.walker = report.Unknown, probe.NewWalker(s.graph)
		s.start(s.proved + 1)
		for turn := firstTurn; ctx.Err() == nil && !s.decided(); turn = min(turn+turn/2, longestTurn) {
			if turn > lastTurn && !refining() && !s.mayProve() {
				break
			}
			s.exhaust(ctx, exhaust.Work(exhaustShare*turn))
			if !s.decided() {
				s.hunt(ctx, turn)
			}
		}
		if s.graph.Spawns() || s.graph.Replicated {
			s.safeUpTo = report.Threads(max(0, s.proved-mains))
		}
		return s.finding, nil
	}}
}

// searchBytes keeps the search from ending, at the memory limit, a run that another method could finish.
func (v *verifier) searchBytes() int {
	const most, share = 320 << 20, 3
	if v.MaxMemory == 0 {
		return most
	}
	return int(min(v.MaxMemory/share, most))
}

func (s *searcher) allows(threads int) bool { return s.bound == report.Any || threads <= int(s.bound) }

// mayProve is false if the search at hand could at best lead to one with more threads.
func (s *searcher) mayProve() bool { return s.search != nil && (s.bound != report.Any || !s.search.Bounded) }

func (s *searcher) start(threads int) {
	// By then a loop has started all the threads that run, and one that does not.
	s.limits.Threads, s.limits.ExactRounds = threads, max(s.limits.ExactRounds, uint64(threads))
	s.search = exhaust.New(s.graph, s.limits)
}

func (s *searcher) exhaust(ctx context.Context, effort exhaust.Work) {
	for s.search != nil && effort > 0 && !s.decided() {
		search, before := s.search, s.search.Work()
		search.Run(ctx, effort)
		effort -= search.Work() - before + exhaust.Work(len(s.graph.Locations))
		switch {
		case search.Status == exhaust.Unfinished:
		case search.Status == exhaust.GaveUp:
			s.search = nil
		case search.Status == exhaust.Safe:
			s.proved = s.limits.Threads
			if search.Bounded && s.allows(s.proved+1) {
				s.start(s.proved + 1)
			} else {
				s.finding = finding{verdict: report.Safe, method: Exhaustion}
			}
		case search.Exact() || simulate.Path(s.graph, search.Failure).Feasible(smt.Builtin(ctx)) == smt.Sat:
			s.finding = finding{verdict: report.Unsafe, method: Exhaustion, path: search.Failure}
		default:
			s.widenLater()
		}
	}
}

// widenLater follows an invented failure with a more exact search, and in the end with one that can only find failures.
func (s *searcher) widenLater() {
	const factor, most = 8, 64
	switch rounds := &s.limits.ExactRounds; {
	case *rounds == math.MaxUint64:
		s.search = nil
		return
	case *rounds < most:
		*rounds *= factor
	default:
		*rounds = math.MaxUint64
	}
	s.start(s.limits.Threads)
}

// hunt shares some steps among the crowds that are not proved safe.
func (s *searcher) hunt(ctx context.Context, steps int) {
	var open []int
	for _, threads := range crowds {
		if !s.allows(threads + 1) {
			open = append(open, int(s.bound))
			break
		}
		if threads > s.proved {
			open = append(open, threads)
		}
		if threads > s.walker.MostThreads() && threads > s.proved { // more would only repeat these runs
			break
		}
	}
	var failure flow.Path
	for i := 0; i < len(open) && failure == nil; i++ {
		failure = s.walker.Hunt(ctx, open[i], steps/len(open))
	}
	for failure != nil {
		s.finding, failure = finding{verdict: report.Unsafe, method: RandomRuns, path: failure}, nil
		if fewer := s.path.Threads() - 1; fewer > s.proved {
			failure = s.walker.Hunt(ctx, fewer, min(steps, 64*len(s.path)))
		}
	}
}
