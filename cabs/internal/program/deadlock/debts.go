package deadlock

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// The loose ghosts need no offers. Once a thread has parked on a condition variable, each signal must wake another
// sleeper, so it adds to a debt that any wake-up pays off. In a deadlock nothing is owed. The converse fails,
// since a thread may pay for a signal that came before it slept. But the graph is far smaller, and "the items in the
// buffer are at most the signals owed" is linear.

func (g *ghosts) owed(condition *term.Term) *term.Term {
	return g.ghost("owed#"+condition.Name(), ir.Shared, one.Sort())
}

// findDebts returns those of the condition variables that may be both slept on for good and signalled.
func (w *weaver) findDebts() (debts []*term.Term) {
	for _, n := range w.Where(func(n *ir.Node) bool { return n.Does(ir.Signals) }) {
		for _, queue := range w.queued(n) {
			debts = including(debts, w.owed(queue.state))
		}
	}
	return debts
}

// keepAccounts keeps a debt from growing beyond the number of threads that could pay it.
func (w *weaver) keepAccounts() {
	for _, n := range w.Where(func(n *ir.Node) bool { return n.Does(ir.Signals) || n.Does(ir.Wakes) }) {
		for _, queue := range w.queued(n) {
			at, debt := n, w.owed(queue.state)
			changes, changed, fits := term.And(queue.when, term.NonZero(debt)), term.Sub(debt, one), term.True
			if n.Does(ir.Signals) {
				changes, changed, fits = anyRaised([]companion{queue}), term.Add(debt, one), term.Ult(debt, mostThreads)
				if queue.when == term.True && queue.index == nil { // the debt may as well begin with the change that the signal tells of
					at = w.releaseBefore(n)
				}
			}
			if slices.Contains(w.debts, debt) {
				then := new(*w.copies[at.ID])
				*w.copies[at.ID] = *choice(at, step(at, term.Not(changes), then), step(at, term.And(changes, fits), then, ir.Assign{Var: debt, Value: changed}))
			}
		}
	}
}

// settled returns the condition that nothing is owed. It adds that the locks which nobody can abandon are free.
// That follows anyway, but shows that the locks protect the debts, so that critical sections become single steps.
func (w *weaver) settled() *term.Term {
	all := term.True
	for _, debt := range w.debts {
		all = term.And(all, isClear(debt))
	}
	for _, k := range w.all {
		if w.debts != nil && k.single() && k.primitive == ir.Mutex && !w.raised[w.abandoned(k)] {
			all = term.And(all, isClear(k.state))
		}
	}
	return all
}

// forgive is for a thread that parks at a lock, perhaps on its way out of a wait.
func (w *weaver) forgive() (assigns []ir.Assign) {
	for _, debt := range w.debts {
		assigns = append(assigns, ir.Assign{Var: debt, Value: term.Ite(term.NonZero(debt), term.Sub(debt, one), debt)})
	}
	return assigns
}
