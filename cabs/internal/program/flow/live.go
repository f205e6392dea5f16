package flow

import (
	"math/big"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// slice works out which variables can reach a guard, and drops the assignments to the others.
func (g *Graph) slice() {
	matter := g.markLive(func(v *Var) bool { return v.kept })
	for _, e := range g.Edges() {
		e.Assigns = slices.DeleteFunc(slices.Clone(e.Assigns), func(a ir.Assign) bool { return !g.needs(e, a, matter) })
	}
}

func (g *Graph) needs(e *Edge, a ir.Assign, shared *big.Int) bool {
	v := g.Var(a.Var)
	return !e.Fails() && (shared.Bit(v.Index) == 1 || e.To.live.Bit(v.Index) == 1)
}

// markLive sets the live locals of each location, and returns the shared variables that matter anywhere.
func (g *Graph) markLive(always func(*Var) bool) *big.Int {
	var shared, locals big.Int
	mark := func(v *Var, live *big.Int) {
		if v.Shared {
			live = &shared
		}
		live.SetBit(live, v.Index, 1)
	}
	for _, v := range g.Vars {
		if always(v) {
			mark(v, &locals)
		}
	}
	for _, l := range g.Locations {
		l.live.Set(&locals)
	}
	var before, sharedBefore big.Int
	for changed := true; changed; {
		if g.stopped() {
			return g.markAllLive()
		}
		changed = false
		sharedBefore.Set(&shared)
		for _, l := range slices.Backward(g.Locations) {
			before.Set(&l.live)
			for _, e := range l.Out {
				g.passLiveBack(e, &shared, func(v *Var) { mark(v, &l.live) })
			}
			changed = changed || before.Cmp(&l.live) != 0
		}
		changed = changed || sharedBefore.Cmp(&shared) != 0
	}
	return &shared
}

func (g *Graph) markAllLive() *big.Int {
	all := new(big.Int).Lsh(big.NewInt(1), uint(len(g.Vars)))
	all.Sub(all, big.NewInt(1))
	for _, l := range g.Locations {
		l.live.Set(all)
	}
	return all
}

func (g *Graph) passLiveBack(e *Edge, shared *big.Int, markRead func(*Var)) {
	read := func(t *term.Term) {
		for _, variable := range g.VarsOf(t) {
			if v := g.Var(variable); v != nil {
				markRead(v)
			}
		}
	}
	for _, c := range e.Guard {
		read(c)
	}
	var through big.Int
	for _, next := range e.successors() {
		through.Or(&through, &next.live)
	}
	for _, a := range e.Assigns {
		if g.needs(e, a, shared) {
			read(a.Value)
		}
		through.SetBit(&through, g.Var(a.Var).Index, 0)
	}
	e.From.live.Or(&e.From.live, &through)
}

// markSolo finds the locations at which main is still alone, and the shared variables that only they write.
func (g *Graph) markSolo() {
	var crowded []*Location
	if g.Replicated {
		crowded = append(crowded, g.Entry)
	}
	edges := g.Edges()
	for _, e := range edges {
		if e.Child != nil {
			crowded = append(crowded, e.To, e.Child)
		}
	}
	for _, l := range g.Locations {
		l.solo = true
	}
	reach(crowded, func(l *Location) { l.solo = false })
	for _, v := range g.Vars {
		v.stable = v.Shared
	}
	for _, e := range edges {
		for _, a := range e.Assigns {
			g.Var(a.Var).stable = g.Var(a.Var).stable && e.From.solo
		}
	}
}

// dropUseless removes the steps after which a thread can neither fail nor affect another.
func (g *Graph) dropUseless() (changed bool) {
	useful := map[*Location]bool{}
	matters := func(e *Edge) bool {
		return e.Fails() || useful[e.To] || g.writesShared(e) || e.From.Atomic || e.Child != nil
	}
	for grown := true; grown; {
		if g.stopped() {
			return false
		}
		grown = false
		for _, l := range slices.Backward(g.Locations) {
			if !useful[l] && slices.ContainsFunc(l.Out, matters) {
				useful[l], grown = true, true
			}
		}
	}
	for _, l := range g.Locations {
		before := len(l.Out)
		l.Out = slices.DeleteFunc(l.Out, func(e *Edge) bool { return !matters(e) })
		changed = changed || len(l.Out) < before
	}
	return changed
}
