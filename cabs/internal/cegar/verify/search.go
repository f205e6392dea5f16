package verify

import (
	"context"
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/anonymous"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/sparse"
	"bboom/cabs/internal/run/exhaust"
	"bboom/cabs/internal/run/probe"
	"bboom/internal/base/report"
)

// The searches take turns on one core. Turns are measured in the steps of random runs, and each is longer than the last.
const (
	firstTurn   = 1 << 13
	longestTurn = 1 << 21
	// exhaustShare is how much more effort exhaustive search gets.
	exhaustShare = 4
	// derivedTurn is the one from which other graphs are worth searching.
	derivedTurn = 1 << 16
	// lastTurn ends the hunt for a failure once refinement has given up.
	lastTurn = 1 << 20
)

// manyThreads are more than a search could take on, so that it pays to leave some without a turn.
const manyThreads = 32

// crowds are the numbers of threads that random runs try.
var crowds = []int{2, 3, 4, 6, 9, 17, 48, 160, 1200}

// searcher runs a program, exhaustively and at random. Its thread counts include main.
type searcher struct {
	finding
	bound  report.Threads
	walker *probe.Walker

	exact *ladder
	// anonymous, unless nil, searches a graph in which threads on the same code are alike. Only its proofs count.
	anonymous *ladder
	// sparse, unless nil, searches a graph in which loops start few threads that run. Only its failures count.
	sparse  *ladder
	thinned *sparse.Graph
	rolled  func(context.Context) (*ir.Program, error) // nil once it has been tried
}

func (v *verifier) searchLane(threads report.Threads) lane {
	bound, mains, proved := v.total(threads), int(v.total(1)-1), 0
	if v.SafeUpTo > 0 && v.graph.Spawns() {
		proved = int(v.SafeUpTo) + mains
	}
	return func(ctx context.Context, refining func() bool) (finding, error) {
		g := v.original
		s := &searcher{bound: bound, walker: probe.NewWalker(g), exact: newLadder(g, bound, proved, v.searchBytes()), rolled: v.Rolled}
		if allows(bound, manyThreads) {
			s.thinned = sparse.New(g)
		}
		s.run(ctx, refining)
		if g.Spawns() || g.Replicated {
			s.safeUpTo = report.Threads(max(0, s.proved()-mains))
		}
		return s.finding, nil
	}
}

// searchBytes keeps the searches from ending, at the memory limit, a run that another method could finish.
func (c Config) searchBytes() int {
	const most, share = 300 << 20, 3
	if c.MaxMemory == 0 {
		return most
	}
	return int(min(c.MaxMemory/share, most))
}

func (s *searcher) run(ctx context.Context, refining func() bool) {
	s.verdict = report.Unknown
	for turn := firstTurn; ctx.Err() == nil && !s.decided(); turn = min(turn+turn/2, longestTurn) {
		if turn > lastTurn && !refining() && !s.exact.promising() && (s.anonymous == nil || !s.anonymous.promising()) {
			return
		}
		if turn > derivedTurn && s.rolled != nil {
			s.anonymise(ctx)
		}
		s.exhaust(ctx, exhaust.Work(exhaustShare*turn))
		if !s.decided() && turn > derivedTurn && s.thinned != nil {
			s.searchSparsely(ctx, exhaust.Work(turn))
		}
		if !s.decided() {
			s.hunt(ctx, turn)
		}
	}
}

func (s *searcher) proved() int {
	if s.anonymous == nil {
		return s.exact.proved
	}
	return max(s.exact.proved, s.anonymous.proved)
}

func (s *searcher) anonymise(ctx context.Context) {
	rolled, source := s.rolled, s.exact.graph.Source
	s.rolled = nil
	if !allows(s.bound, 3) || !startsInCopies(source) && !anonymous.Twins(s.exact.graph) {
		return
	}
	program, err := rolled(ctx)
	if err != nil {
		return
	}
	solver := smt.Builtin(ctx)
	reduced := flow.Reduced(program, solver)
	g := anonymous.Threads(reduced, solver)
	if g != nil && solver.Err() == nil && anonymous.Twins(g) && (g != reduced || startsInCopies(source)) {
		s.anonymous = newLadder(g, s.bound, s.exact.proved, s.exact.limits.Bytes/2)
	}
}

// exhaust gives most of the effort to the ladder that has come further, and none to anonymous threads that turn out to differ.
func (s *searcher) exhaust(ctx context.Context, effort exhaust.Work) {
	const parts, fairTrial = 8, 2000
	if a := s.anonymous; a != nil && a.search != nil {
		if a.proved < s.exact.proved {
			a.skipTo(s.exact.proved)
		}
		share := effort / 2
		switch {
		case s.exact.search == nil:
			share = effort
		case a.search.States > fairTrial && !a.search.Symmetric():
			share = 0
		case a.proved > s.exact.proved:
			share = effort - effort/parts
		}
		a.climb(ctx, share)
		effort -= share
		if a.safe {
			s.finding = finding{verdict: report.Safe, method: Exhaustion}
			return
		}
		if a.search == nil && a.proved > s.exact.proved {
			s.exact.skipTo(a.proved)
		}
	}
	s.exact.climb(ctx, effort)
	switch {
	case s.exact.safe:
		s.finding = finding{verdict: report.Safe, method: Exhaustion}
	case s.exact.failure != nil:
		s.finding = finding{verdict: report.Unsafe, method: Exhaustion, path: s.exact.failure}
	}
}

func (s *searcher) searchSparsely(ctx context.Context, effort exhaust.Work) {
	if s.sparse == nil {
		s.sparse = newLadder(s.thinned.Graph, s.bound, 1, s.exact.limits.Bytes/4)
	}
	s.sparse.climb(ctx, effort)
	if path := s.thinned.Restore(s.sparse.failure); len(path) > 0 && allows(s.bound, path.Threads()) {
		s.finding = finding{verdict: report.Unsafe, method: Exhaustion, path: path}
	}
}

// hunt shares some steps among the crowds that are not proved safe.
func (s *searcher) hunt(ctx context.Context, steps int) {
	var open []int
	for _, threads := range crowds {
		if !allows(s.bound, threads+1) {
			open = append(open, int(s.bound))
			break
		}
		if threads <= s.proved() {
			continue
		}
		open = append(open, threads)
		if most := s.walker.MostThreads(); threads > most { // more would only repeat these runs
			// Among many threads, chance would hardly hold back the last, as a join too few needs.
			if most-1 > s.proved() && !slices.Contains(open, most-1) {
				open = append(open, most-1)
			}
			break
		}
	}
	var failure flow.Path
	if len(open) > 1 { // most failures need few threads, so the smallest crowd gets more
		failure = s.walker.Hunt(ctx, open[0], steps/2)
	}
	for i := 0; i < len(open) && failure == nil; i++ {
		failure = s.walker.Hunt(ctx, open[i], steps/len(open))
	}
	for failure != nil {
		s.finding, failure = finding{verdict: report.Unsafe, method: RandomRuns, path: failure}, nil
		if fewer := s.path.Threads() - 1; fewer > s.proved() {
			failure = s.walker.Hunt(ctx, fewer, min(steps, 64*len(s.path)))
		}
	}
}
