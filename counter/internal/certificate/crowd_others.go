package certificate

import (
	"slices"

	"bboom/internal/core/template"
)

// arrivals has, for each kind and then for the strays, numbers of threads that come to be of it.
type arrivals struct {
	*crowdWriter
	threads [][]string
}

func (w *crowdWriter) newArrivals() arrivals {
	return arrivals{w, make([][]string, len(w.kinds)+1)}
}

// unmoved has each thread arrive where it is.
func (w *crowdWriter) unmoved() arrivals {
	a := w.newArrivals()
	for k, count := range w.others(before) {
		a.threads[k] = []string{count}
	}
	return a
}

func (c *Crowds) kindsAt(pc template.PC) (found []int) {
	for k, kind := range c.kinds {
		if kind.pc == pc {
			found = append(found, k)
		}
	}
	return found
}

// spread lets each of some threads at a place take its own values. A kind can get any of them only if one can take
// values of that kind. Each call of example makes new choices, and returns the values and whether they are possible.
func (a arrivals) spread(threads string, pc template.PC, example func() (values valuation, possible string)) {
	if pc == template.End {
		return
	}
	var parts []string
	send := func(k int, possible string) {
		if possible != no {
			part := a.fresh("sent", "Int")
			a.assume(and(apply(">=", part, "0"), implies(less("0", part), possible)))
			parts, a.threads[k] = append(parts, part), append(a.threads[k], part)
		}
	}
	stray, strays := example()
	for _, k := range a.kindsAt(pc) {
		values, possible := example()
		send(k, and(possible, a.fits(values, a.kinds[k])))
		strays = and(strays, not(a.fits(stray, a.kinds[k])))
	}
	send(len(a.kinds), strays)
	a.assume(equal(threads, plus(parts...)))
}

// total assumes that the counts are made up of the arrivals.
func (a arrivals) total(when moment) {
	for k, count := range a.others(when) {
		a.assume(equal(count, plus(a.threads[k]...)))
	}
}

// affectOthers assumes what a statement does to the other threads, and asks of them if its condition is to be taken.
func (c scene) affectOthers(stmt *template.Stmt, taken string) {
	if stmt.Kind != template.Spawn {
		c.broadcast(stmt, taken)
		return
	}
	children := ite(c.star(template.Boolean), "1", "0") // the bound may have been reached
	arrivals := c.unmoved()
	arrivals.spread(children, stmt.Child, func() (valuation, string) { return c.active.before, yes })
	arrivals.total(after)
}

// broadcast need not move strays, since the invariant before the step says that there is none.
func (c scene) broadcast(stmt *template.Stmt, taken string) {
	receive := func(values valuation, process template.ProcessID) (valuation, string) {
		c.passive.before = values
		c.passive.after = c.received(stmt, process)
		if !stmt.PassiveCond {
			return c.passive.after, yes
		}
		return c.passive.after, equal(taken, c.expr(stmt.Cond))
	}
	arrivals := c.newArrivals()
	for k, kind := range c.kinds {
		arrivals.spread(c.counted[k], kind.pc, func() (valuation, string) { return receive(c.sample(kind), c.processes[kind.pc]) })
	}
	arrivals.total(after)
	if stmt.PassiveCond { // with no other thread, it must hold for one that could exist
		imagined := slices.Clone(c.active.before)
		for i, local := range c.Locals() {
			imagined[c.NumShared+i] = c.star(local.Type)
		}
		_, possible := receive(imagined, template.Everyone)
		c.assume(or(less("0", plus(c.counted...)), possible))
	}
}
