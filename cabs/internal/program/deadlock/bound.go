package deadlock

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// A wait for a thread that the bound keeps from running is no deadlock, and any wait for a semaphore, a barrier or a
// condition variable may be one. But threads that wait only for locks and for each other are stuck whatever the rest
// would do, so two of a hundred threads can deadlock under a bound of two.
//
// No step can tell that the bound is reached. So the ghosts choose a Spawn from which on no thread starts.
// The threads that they keep must be unable to end the process, to stay busy, or to release a lock that they do not hold.

// bound says which threads may be kept from running.
type bound struct {
	keepable map[role]bool // empty if that leads to no deadlock
}

func (g *ghosts) bounded() *term.Term { return g.ghost("bounded#", ir.Shared, flag) }

// kept is the least id of a thread that is.
func (g *ghosts) kept() *term.Term { return g.ghost("kept#", ir.Shared, one.Sort()) }

// hasStarted returns the condition that an id is below those of all threads that are kept.
func (g *ghosts) hasStarted(id *term.Term) *term.Term {
	return term.Or(isClear(g.bounded()), term.Ult(id, g.kept()))
}

func waitsForThreads(n *ir.Node) bool { return n.Event.Primitive.IsLock() || isJoin(n) }

func (w *weaver) findBound() {
	w.keepable = map[role]bool{}
	if !w.mayKeep || len(w.findParks(waitsForThreads).nodes) == 0 {
		return
	}
	calm, meddles := w.comesToRest(), map[role]bool{firstRole: true}
	for _, n := range w.Nodes {
		r := w.roleOf[n.ID]
		meddles[r] = meddles[r] || !calm[n.ID] || w.releasesForOthers(n)
	}
	for r := range meddles {
		w.keepable[r] = true
		for other, does := range meddles {
			if does && (other == r || leadsTo(w.starts, r, other)) {
				delete(w.keepable, r)
			}
		}
	}
}

// comesToRest marks, by ID, the nodes from which every path leads to the thread's end, to a wait at which threads
// may park, or to the step of a counter that is tested. So a thread that spins or exits has nodes without the mark.
func (w *weaver) comesToRest() []bool {
	tested := map[*term.Term]bool{}
	for _, n := range w.Where(func(n *ir.Node) bool { return n.Kind == ir.Step }) {
		for _, v := range term.Vars(n.Cond) {
			tested[v] = w.Var(v).Class == ir.Local
		}
	}
	counts := func(a ir.Assign) bool {
		return tested[a.Var] && !a.Var.Sort().Array && term.Sub(a.Value, a.Var).IsConst()
	}
	ended, settled := w.afterEnds(), make([]int, len(w.Nodes))
	stops := w.Where(func(n *ir.Node) bool { return ended[n.ID] || w.nodes[n] || slices.ContainsFunc(n.Assigns, counts) })
	return w.Closure(stops, func(n *ir.Node) (sure []*ir.Node) {
		for _, previous := range w.before[n.ID] {
			if previous.Child != n {
				settled[previous.ID]++
			}
			if settled[previous.ID] == len(previous.Next) {
				sure = append(sure, previous)
			}
		}
		return sure
	})
}

func (w *weaver) releasesForOthers(n *ir.Node) bool {
	return n.Does(ir.Releases) && n.Event.Primitive.IsLock() && slices.ContainsFunc(usesOf(n), func(u use) bool {
		k := w.byState[u.state]
		if k == nil {
			return true
		}
		_, found := w.records(n, k).without(u)
		return w.unlessRefuted(n, term.And(u.when, term.Not(found))) != term.False
	})
}

// orKeep returns the choice between starting a thread and keeping it. A thread that starts one after another was kept gets stuck.
func (w *weaver) orKeep(n, spawn, starts *ir.Node) *ir.Node {
	if len(w.keepable) == 0 {
		return starts
	}
	after := spawn.Next[0]
	spawn.Next = []*ir.Node{step(n, isClear(w.bounded()), after)}
	starts.Cond = term.And(starts.Cond, isClear(w.bounded()))
	if !w.keepable[w.roleOf[n.Child.ID]] {
		return starts
	}
	keeps := step(n, term.Not(w.someParked), after, set(w.bounded(), term.True))
	if w.child != nil {
		keeps.Assigns = append(keeps.Assigns, ir.Assign{Var: w.kept(), Value: term.Ite(w.hasStarted(w.child), w.child, w.kept())})
	}
	keeps.Source, keeps.Bet = n, ir.Keeps
	return choice(n, starts, keeps)
}

// needsNoKeptThread returns the condition that a wait is not for one.
func (w *weaver) needsNoKeptThread(n *ir.Node) *term.Term {
	switch {
	case len(w.keepable) == 0 || n.Event.Primitive.IsLock():
		return term.True
	case isJoin(n):
		return w.hasStarted(n.Event.Subject)
	}
	return isClear(w.bounded())
}
