package deadlock

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// The model lets a wait on a condition variable end at any time, and has no queue of sleepers. The ghosts need none either.
// In a run that leaves a thread asleep, take the last broadcast, or signal that found nobody. Each later signal woke a thread
// that had fallen asleep after that moment; any other sleeper may as well have woken spuriously, at once.
//
// So a thread that falls asleep may choose to be queued. From then on there is no broadcast, and each signal
// needs a queued thread that offers to take it. A queued thread either makes one such offer, or parks.
// A barrier is the same, with a broadcast from the last thread that arrives.

func isAsleepAfter(n *ir.Node) bool { return n.Does(ir.Sleeps) && n.Next[0].Kind == ir.AtomicEnd }

// companion is a flag beside each element of the variable that an event uses.
type companion struct {
	use
	flags *term.Term
}

func (w *weaver) companions(name string, n *ir.Node) (all []companion) {
	for _, u := range usesOf(n) {
		if w.sleptOn[u.state] {
			all = append(all, companion{u, w.ghost(name+u.state.Name(), u.class, u.state.Sort().Holding(1))})
		}
	}
	return all
}

func (w *weaver) queued(n *ir.Node) []companion  { return w.companions("queued#", n) }
func (w *weaver) offered(n *ir.Node) []companion { return w.companions("offered#", n) }

func anyRaised(all []companion) *term.Term {
	some := term.False
	for _, c := range all {
		some = term.Or(some, term.And(c.when, term.NonZero(element(c.flags, c.index))))
	}
	return some
}

func setAll(all []companion, value *term.Term) (assigns []ir.Assign) {
	for _, c := range all {
		changed := term.FromBool(value, 1)
		if c.index != nil {
			changed = term.Store(c.flags, c.index, changed)
		}
		assigns = append(assigns, ir.Assign{Var: c.flags, Value: term.Ite(c.when, changed, c.flags)})
	}
	return assigns
}

func (w *weaver) spareSleepers(n *ir.Node) {
	nobody := term.Not(anyRaised(w.queued(n)))
	if n.Does(ir.Broadcasts) {
		w.also(n, nobody)
	} else {
		w.also(n, term.Or(nobody, anyRaised(w.offered(n))), setAll(w.offered(n), term.False)...)
	}
}

func (w *weaver) letSleep(n *ir.Node) {
	if !isAsleepAfter(n) || w.queued(n) == nil {
		return
	}
	c := w.copies[n.ID]
	awake := c.Next[0]
	var fates []*ir.Node
	if w.nodes[n] {
		fates = append(fates, w.park(n))
	}
	if !w.loose && w.mayBeSignalled(n) {
		none := term.Not(anyRaised(w.offered(n)))
		fates = append(fates, step(n, none, step(n, none, awake.Next[0]), setAll(w.offered(n), term.True)...))
	}
	if fates == nil {
		return
	}
	asleep := *awake
	asleep.Next = []*ir.Node{choice(n, fates...)}
	queues := step(n, term.True, &asleep, setAll(w.queued(n), term.True)...)
	queues.Bet = ir.Queues
	if w.loose { // the thread is sure to park, and a proof has fewer cases if it does so at once
		park := fates[0]
		asleep.Next = park.Next
		queues.Cond, queues.Assigns, queues.Bet = park.Cond, append(queues.Assigns, park.Assigns...), park.Bet
	}
	if n.Event.Primitive == ir.Barrier {
		queued := anyRaised(w.queued(n))
		awake, queues.Cond = step(n, term.Not(queued), awake), term.And(queues.Cond, term.Or(queued, isFirstToArrive(n)))
	}
	c.Next = []*ir.Node{choice(n, awake, queues)}
}

// isFirstToArrive lets the first thread of a round choose for all, since a barrier lets all or none go.
func isFirstToArrive(n *ir.Node) *term.Term {
	first := term.False
	for _, u := range usesOf(n) {
		arrived := element(u.state, u.index)
		first = term.Or(first, term.And(u.when, term.Eq(arrived, term.Const(arrived.Width(), 1))))
	}
	return first
}

func element(variable, index *term.Term) *term.Term {
	if index == nil {
		return variable
	}
	return term.Select(variable, index)
}

func (w *weaver) mayBeSignalled(sleeps *ir.Node) bool {
	return slices.ContainsFunc(w.Nodes, func(n *ir.Node) bool {
		return n.Does(ir.Signals) && slices.ContainsFunc(w.queued(n), func(c companion) bool {
			return slices.ContainsFunc(usesOf(sleeps), func(u use) bool { return u.state == c.state })
		})
	})
}
