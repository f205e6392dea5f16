// Package census proves programs safe by linear invariants that count threads.
// It settles what predicates would have to enumerate: a counter that follows
// the threads started, a total of long loops, an array of threads that are all joined.
//
// Threads are sorted into roles by the code that they start in (roles.go). Main, and a few other
// roles with one thread, are followed: their locals are global. The rest are crowds.
// States fall into phases, by where the followed threads stand and by the values of flags (phases.go).
// The invariant has four parts:
//
//   - for each phase, a shape of the globals, of the number of threads at each
//     station of the crowds, and of the sums of some of their locals;
//   - for each phase and station, a shape of the globals and of the locals of any one thread there;
//   - claims that a local of one thread differs from a local of any other (distinct.go);
//   - an interval for all the cells of a shared array (contents.go).
//
// A shape is all the linear equations that hold, with bounds on single quantities and on differences (shape.go).
// Ghosts add quantities that the program forgets (tallies.go, joins.go, indices.go).
//
// Nothing is guessed from runs. The invariant begins as the first state; each step is taken from all that
// it allows (premises.go), with wrapping words and unbounded counts (package linear), and each result that
// lies outside is added (conclusions.go). When none is left it is inductive, and the program is safe if it
// allows no failure. Otherwise nothing follows, and the next try has more detail.
package census

import (
	"context"

	"bboom/cabs/internal/logic/linear"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/internal/base/report"
)

// Prove reports whether it can show that no step fails, with a bound on the threads besides main.
// It gives up by itself, and only reads the graph.
func Prove(ctx context.Context, g *flow.Graph, threads report.Threads) bool {
	return findProof(ctx, g, threads) != nil
}

func findProof(ctx context.Context, g *flow.Graph, threads report.Threads) *analysis {
	var tried size
	var work int
	for _, d := range []detail{coarse, rich, wide, finest} {
		m := newModel(g, d)
		if m == nil || m.size() == tried {
			continue
		}
		a := m.analysis(ctx, threads)
		a.work = work
		if a.run() {
			return a
		}
		if len(a.failures) == 0 { // it gave up, and more detail is more work
			return nil
		}
		tried, work = m.size(), a.work
	}
	return nil
}

// detail says how much a model tells apart.
type detail int

const (
	coarse detail = iota
	rich          // with the quantities that few proofs need
	wide          // what is known of any one thread speaks of all shared variables, and not only of those that its locals have to do with
	finest        // also with phases for locks and for counters at 0, and with a role for each edge that starts a thread
)

// size tells whether more detail has made any difference.
type size struct{ stations, quantities, aggregates, conditions int }

func (m *model) size() size {
	quantities := len(m.shared)
	for _, s := range m.stations {
		quantities += len(s.locals)
	}
	for _, f := range m.families {
		if f.trades {
			quantities++
		}
	}
	return size{len(m.stations), quantities, len(m.aggregates), len(m.conditions)}
}

func (m *model) analysis(ctx context.Context, threads report.Threads) *analysis {
	a := &analysis{model: m, ctx: ctx}
	a.phasesAt, a.refuted, a.contents, a.failures = map[string][]*phase{}, map[pair]bool{}, map[*term.Term]*shape{}, map[*flow.Edge]bool{}
	if threads != report.Any {
		a.threads = linear.AtMost(linear.Int(int64(threads)))
	}
	return a
}
