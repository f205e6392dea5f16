package cells

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// Each bucket of a hash table has its own lock, and no node is in two buckets. To say so, every cell of a
// traced array remembers the lock that its writer took last, and the claim is that its readers took the same.
// The chosen node is stored under one lock only, its home, and so a read under another never gives it.

// addLastLock gives each thread a ghost with the index of the last lock that it took from an array of them.
func (d *draft) addLastLock() {
	for _, e := range d.Edges() {
		for _, r := range reads(d.Graph, e.Guard...) {
			array, index := r.Arg(0), r.Arg(1)
			takes := func(w write) bool {
				return w.index == index && (w.element.IsConst() || term.Sub(w.element, r).IsConst())
			}
			f := d.families.of[indicesOf(array)]
			if f != nil && f.width() == term.IndexWidth && d.tracing(array) == nil && blocksOf(d.Graph, array) == nil && slices.ContainsFunc(writesTo(d.Graph, e, array), takes) {
				d.lastLock, d.locks = d.ghost("lock#", term.Bits(term.IndexWidth), false), f
				assign(e, d.lastLock, index)
			}
		}
	}
}

// keepAtHome is for a write that stores the chosen value if a condition holds. To do so under a second lock fails the claim.
func (c *counter) keepAtHome(e *flow.Edge, t *tracedArray, w write, stored *term.Term) {
	lock, atHome := valueAfter(e, c.lastLock), term.False
	if t.locks == nil && w.index != nil {
		lock = w.index
	}
	c.foretell(c.subject.home, e, stored, lock)
	if w.index != nil && !w.blank {
		atHome = term.Eq(lock, c.subject.home)
	}
	failure := c.addFailure(e, claim{t.Term, sameLock, 0}, term.And(append(slices.Clip(e.Guard), stored, term.Not(atHome))...))
	c.premises[failure] = c.premises[e]
	demand(e, term.Implies(stored, atHome))
}
