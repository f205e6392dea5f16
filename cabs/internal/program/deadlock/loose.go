package deadlock

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// ignoreOtherChecks lets a thread go on where one of them would fail.
func (w *weaver) ignoreOtherChecks() {
	for _, c := range w.copies {
		c.Accesses = nil
		if c.Kind == ir.Assert {
			c.Waive()
		}
	}
}

// skipLastJoins stops main at a join after which it does nothing that another thread could notice. It then fails if it
// would have a reason to at any later place. So the ids of threads no longer matter, and threads of one role are alike.
func (w *weaver) skipLastJoins() {
	read := map[*term.Term]bool{}
	for _, n := range w.Where(func(n *ir.Node) bool { return !w.isMain(n) && n.Kind == ir.Step }) {
		for _, v := range term.Vars(n.Terms()...) {
			read[v] = read[v] || w.Var(v).Class == ir.Shared && (n.Cond != term.True || n.ValueOf(v) == v)
		}
	}
	noticed := func(n *ir.Node) bool {
		if n.Event != nil {
			return !isJoin(n) && !n.Does(ir.Ends) || w.abandon(n) != nil || w.isJoined(firstRole)
		}
		return isSpawn(n) || slices.ContainsFunc(n.Assigns, func(a ir.Assign) bool { return read[a.Var] })
	}
	early := w.Closure(w.Where(noticed), func(n *ir.Node) []*ir.Node { return w.before[n.ID] })
	for _, join := range w.Where(func(n *ir.Node) bool { return isJoin(n) && w.isMain(n) && !early[n.ID] }) {
		ahead, stuck := w.Ahead(join), term.False
		for _, n := range w.Where(func(n *ir.Node) bool { return ahead[n.ID] || n == join }) {
			switch {
			case n.Does(ir.Ends):
				stuck = term.Or(stuck, w.someParked)
			case w.nodes[n]:
				stuck = term.Or(stuck, w.reason(n, w.parks))
			}
		}
		w.copies[join.ID].Next = []*ir.Node{w.watch(join, term.And(stuck, w.someCause()))}
	}
}

// ready is raised once main has come to a place where it may stand in a deadlock. No thread needs to park for a lock or
// a semaphore before that, so a proof has fewer cases while main starts threads.
func (g *ghosts) ready() *term.Term { return g.ghost("ready#", ir.Shared, flag) }

func (w *weaver) tellReady() {
	for _, n := range w.Where(func(n *ir.Node) bool { return w.isMain(n) && (w.nodes[n] || isJoin(n) || n.Does(ir.Ends)) }) {
		w.also(n, term.True, set(w.ready(), term.True))
	}
}

// endEarly counts a thread out at the release that leads straight to its end, if there is one.
func (w *weaver) endEarly(end *ir.Node, assigns []ir.Assign) (rest []ir.Assign) {
	release := w.releaseBefore(end)
	if release == end || w.roleOf[end.ID] == firstRole {
		return assigns
	}
	changed := map[*term.Term]*term.Term{}
	for _, a := range w.copies[release.ID].Assigns {
		changed[a.Var] = a.Value
	}
	for _, a := range assigns {
		w.also(release, term.True, ir.Assign{Var: a.Var, Value: term.Substitute(a.Value, changed)})
	}
	return nil
}

// releaseBefore returns the release that leads straight to a node, or else that node.
func (w *weaver) releaseBefore(last *ir.Node) *ir.Node {
	for n := last; len(w.before[n.ID]) == 1; {
		n = w.before[n.ID][0]
		switch {
		case n.Does(ir.Releases):
			return n
		case n.Kind == ir.Branch, isSpawn(n), n.Event != nil && !n.Does(ir.Ends):
			return last
		}
	}
	return last
}
