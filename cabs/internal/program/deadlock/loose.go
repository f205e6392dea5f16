package deadlock

import (
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// loosen lets a thread go on where another check would fail, and lets main through its last joins.
func (w *weaver) loosen() {
	for _, c := range w.copies {
		c.Accesses = nil
		if c.Kind == ir.Assert {
			*c = *step(c, term.True, c.Next[0])
		}
	}
	w.lastJoins = w.findLastJoins()
	for _, n := range w.lastJoins {
		w.copies[n.Next[0].ID].Cond = term.True
	}
}

// findLastJoins returns main's joins after which it only joins, or does what no other thread can notice. Whether one returns
// decides only where main stands in a deadlock. The loose ghosts let each both return and block, so that the ids of
// threads no longer matter, and threads of one role are alike.
func (w *weaver) findLastJoins() []*ir.Node {
	noticed := func(n *ir.Node) bool {
		return isSpawn(n) || n.Event != nil && !isJoin(n) && !n.Does(ir.Ends) || w.nodes[n] && !w.parksLast(n)
	}
	before := w.Predecessors()
	early := w.Closure(w.Where(noticed), func(n *ir.Node) []*ir.Node { return before[n.ID] })
	return w.Where(func(n *ir.Node) bool { return isJoin(n) && w.isMain(n) && !early[n.ID] })
}
