package verify

import (
	"context"
	"slices"

	"bboom/cabs/internal/cegar/census"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/deadlock"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/specialise"
	"bboom/cabs/internal/run/exhaust"
	"bboom/internal/base/report"
)

// The efforts of the search for a deadlock, before and after counting has had its turn.
const (
	briefSearch exhaust.Work = 1 << 22
	longSearch  exhaust.Work = 1 << 27
)

// ExcludeDeadlock tries to prove that a program has no deadlock, whatever else may fail in it. It returns "" if it cannot.
// That question alone needs far fewer variables, and no thread needs its own copy of the code.
func ExcludeDeadlock(ctx context.Context, p *ir.Program, config Config) Method {
	loose := deadlock.Loosely(ctx, p, config.Threads != report.Any)
	g := flow.Reduced(loose, smt.Builtin(ctx))
	most := config.Threads
	if most == report.Any {
		most = MostThreads(ctx, loose)
	}
	if most == report.Any {
		return counted(ctx, g, config.Threads)
	}
	limits := exhaust.Limits{Threads: int(most), Bytes: config.searchBytes() / 2}
	if !p.Replicated {
		limits.Threads++
	}
	limits.ExactRounds = uint64(limits.Threads) + 1
	search := exhaust.New(g, limits)
	exhausts := func(effort exhaust.Work) bool {
		search.Run(ctx, effort)
		return search.Status == exhaust.Safe && (config.Threads != report.Any || !search.Bounded) && ctx.Err() == nil
	}
	switch {
	case exhausts(briefSearch):
		return Exhaustion
	case search.Status == exhaust.Fails && search.Exact():
		return ""
	case counted(ctx, g.Clone(), config.Threads) != "":
		return Counting
	case exhausts(longSearch):
		return Exhaustion
	}
	return ""
}

func counted(ctx context.Context, g *flow.Graph, threads report.Threads) Method {
	if census.Prove(ctx, g, threads) {
		return Counting
	}
	return ""
}

// MostThreads returns a bound on the threads that a program starts, if its loops unroll, and otherwise Any.
func MostThreads(ctx context.Context, p *ir.Program) report.Threads {
	p = specialise.Program(ctx, p)
	started := map[*ir.Node]int{} // by the entry of a thread: how many it and its descendants start
	var count func(entry *ir.Node) int
	count = func(entry *ir.Node) int {
		if _, known := started[entry]; !known {
			ahead := p.Ahead(entry)
			for _, n := range p.Where(func(n *ir.Node) bool { return n.Kind == ir.Spawn && (ahead[n.ID] || n == entry) }) {
				started[entry] += 1 + count(n.Child)
			}
		}
		return started[entry]
	}
	again := func(n *ir.Node) bool {
		return n.Kind == ir.Spawn && p.Closure(n.Successors(), (*ir.Node).Successors)[n.ID]
	}
	if p.Replicated || slices.ContainsFunc(p.Nodes, again) {
		return report.Any
	}
	return report.Threads(count(p.Entry))
}

// awaitsDeadlock reports whether a program has the ghosts for that. ExcludeDeadlock then does the counting.
func awaitsDeadlock(p *ir.Program) bool {
	return slices.ContainsFunc(p.Nodes, func(n *ir.Node) bool { return n.Violation == ir.Deadlock })
}
