// Package deadlock turns the events of a program into one assertion, which fails exactly if the program can deadlock.
//
// A thread that waits may park: it promises never to go on, and ends. Ghosts then block every step by which
// another thread would break that promise: a change of the lock or semaphore, a broadcast, or a signal that no
// other sleeper takes (sleep.go). A parked thread is only a slow one, so no other failure comes about, and since
// parking is a choice none is hidden. A counter has the threads that have neither parked nor ended. Once main
// has done either, it watches for that counter to be 0 while some thread is parked. A thread that spins, calls exit,
// or is kept from running by the bound stays counted (but see bound.go).
//
// In a deadlock, the threads can park in any order. So the ghosts insist on one that makes proofs short:
// a thread parks only for a reason (reasons.go).
//
//   - A wait for a semaphore, a barrier or a condition variable needs none (but see lockstep.go).
//   - A wait for a lock needs a holder that has parked or ended. Or the thread must be the first of a cycle,
//     and every cycle has a thread that holds a lock which is not before the one that it wants.
//   - A join needs a parked thread of the kind that it may name. Or it must be the first of a cycle.
//
// Locals of each thread record the locks that it holds (holdings.go), so most reasons are conditions on one thread.
// A solver refutes what it can of them along the paths of that thread (refute.go), under the order of locks that suits
// the program (order.go). A wait that is left without a reason gets no ghosts, and if nobody can park, the program
// is returned as it is.
//
// Loosely gives up exactness for a smaller graph, on which failures prove nothing (debts.go, loose.go).
package deadlock

import (
	"context"
	"slices"

	"bboom/cabs/internal/logic/glance"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
)

// Instrument returns a program in which an assertion fails exactly if p has a deadlock or a failing assertion,
// with the same numbers of threads. It returns p itself if that plainly has no deadlock.
func Instrument(ctx context.Context, p *ir.Program) *ir.Program {
	return instrument(ctx, p, manner{mayKeep: true})
}

// Loosely is for methods that only prove. Its program is smaller, has no other assertion, and fails at least if p can
// deadlock. Without a bound, it leaves out the deadlocks in which a thread is kept from running, since they last when it runs.
func Loosely(ctx context.Context, p *ir.Program, bounded bool) *ir.Program {
	return instrument(ctx, p, manner{loose: true, mayKeep: bounded})
}

// manner says which ghosts to add.
type manner struct {
	loose   bool // see debts.go and loose.go
	mayKeep bool // see bound.go
}

func instrument(ctx context.Context, p *ir.Program, how manner) *ir.Program {
	if !how.loose && !slices.ContainsFunc(p.Nodes, (*ir.Node).MayWait) {
		return p
	}
	s := newSurvey(ctx, p)
	parks := s.findParks(func(*ir.Node) bool { return true })
	if !how.loose && (!s.mayRest(parks)[p.Entry.ID] || len(parks.nodes) == 0) {
		return p
	}
	return addGhosts(s, parks, how)
}

// survey is what the graph shows of a program.
type survey struct {
	*cast.Cast
	*ghosts
	kinship
	locks
	refuter
	before [][]*ir.Node // the predecessors
}

func newSurvey(ctx context.Context, p *ir.Program) *survey {
	s := &survey{Cast: cast.Of(p), before: p.Predecessors(), ghosts: newGhosts(), refuter: refuter{oracle: glance.New(ctx)}}
	s.findRoles()
	s.findLocks()
	s.findHoldings()
	s.findOrder()
	return s
}

// mayRest marks, by ID, the nodes from which a thread can come to park or to end, with the process going on.
func (s *survey) mayRest(parks *parks) []bool {
	before := make([][]*ir.Node, len(s.Nodes))
	for _, n := range s.Nodes {
		for _, successor := range n.Next {
			before[successor.ID] = append(before[successor.ID], n)
		}
	}
	return s.Closure(s.Where(func(n *ir.Node) bool { return parks.nodes[n] || n.Does(ir.Ends) }), func(n *ir.Node) []*ir.Node { return before[n.ID] })
}

// afterEnds marks, by ID, the last nodes of a thread that has ended with the process going on.
func (s *survey) afterEnds() []bool {
	return s.Ahead(s.Where(func(n *ir.Node) bool { return n.Does(ir.Ends) })...)
}

// leadsTo reports whether a path of at least one edge joins two vertices.
func leadsTo[V comparable](edges map[V][]V, from, to V) bool {
	seen := map[V]bool{}
	for work := slices.Clone(edges[from]); len(work) > 0; work = work[1:] {
		if v := work[0]; !seen[v] {
			seen[v], work = true, append(work, edges[v]...)
		}
	}
	return seen[to]
}

// including returns a set with some more elements.
func including[V comparable](set []V, more ...V) []V {
	for _, v := range more {
		if !slices.Contains(set, v) {
			set = append(set, v)
		}
	}
	return set
}
