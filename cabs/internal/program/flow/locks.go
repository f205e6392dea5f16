package flow

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// lockSet is a set of the graph's locks, by their order in locking.locks.
type lockSet uint64

const (
	maxLocks         = 64
	allLocks lockSet = 1<<maxLocks - 1
)

// locking knows the shared variables that the program uses as locks, whatever
// their type, and what they protect. A variable is a lock if threads take it
// only by changing it from 0 to another constant, and only its holder ever sets
// it back. So while one thread holds it, no other holds it or can find it 0.
type locking struct {
	locks []*term.Term
	held  map[*Location]lockSet // on every path
	// Of each shared variable, the locks that keep other threads from writing it, and from touching it at all.
	againstWrites, againstAccess map[*term.Term]lockSet
}

func (g *Graph) findLocks() {
	k := &locking{againstWrites: map[*term.Term]lockSet{}, againstAccess: map[*term.Term]lockSet{}}
	edges := g.Edges()
	for _, e := range edges {
		for _, a := range e.Assigns {
			if g.Var(a.Var).Shared && takes(e, a) && len(k.locks) < maxLocks && !slices.Contains(k.locks, a.Var) {
				k.locks = append(k.locks, a.Var)
			}
		}
	}
	k.follow(g)
	sound := allLocks
	for _, e := range edges {
		if !e.From.solo {
			sound &^= k.misused(e)
		}
	}
	for _, v := range g.Vars {
		k.againstWrites[v.Term], k.againstAccess[v.Term] = sound, sound
	}
	for _, e := range edges {
		if !e.From.solo {
			k.noteAccesses(g, e)
		}
	}
	g.locking = k
}

func findsFree(e *Edge, lock *term.Term) bool {
	return !lock.Sort().Array && slices.Contains(e.Guard, term.Eq(lock, term.Const(lock.Width(), 0)))
}

func setsNonZero(a ir.Assign) bool { return a.Value.IsConst() && a.Value.Uint() != 0 }

func takes(e *Edge, a ir.Assign) bool { return setsNonZero(a) && findsFree(e, a.Var) }

// after returns the locks that a thread holds after a step.
func (k *locking) after(e *Edge) lockSet {
	held := k.held[e.From]
	for _, a := range e.Assigns {
		switch i := slices.Index(k.locks, a.Var); {
		case i < 0:
		case takes(e, a):
			held |= 1 << i
		default:
			held &^= 1 << i
		}
	}
	return held
}

func (k *locking) follow(g *Graph) {
	k.held = make(map[*Location]lockSet, len(g.Locations))
	for _, l := range g.Locations {
		k.held[l] = allLocks
	}
	k.held[g.Entry] = 0
	for changed := true; changed; {
		changed = false
		for _, e := range g.Edges() {
			for i, next := range e.successors() {
				held := k.after(e)
				if i > 0 {
					held = 0 // a child inherits no lock
				}
				changed = changed || k.held[next]&^held != 0
				k.held[next] &= held
			}
		}
	}
}

// excluded returns the locks that no other thread can hold when the step runs.
func (k *locking) excluded(e *Edge) lockSet {
	locks := k.held[e.From]
	for i, lock := range k.locks {
		if findsFree(e, lock) {
			locks |= 1 << i
		}
	}
	return locks
}

// misused returns the would-be locks that the step may free while another thread holds them.
func (k *locking) misused(e *Edge) (locks lockSet) {
	for _, a := range e.Assigns {
		if i := slices.Index(k.locks, a.Var); i >= 0 && !setsNonZero(a) {
			locks |= 1 << i
		}
	}
	return locks &^ k.excluded(e)
}

func (k *locking) noteAccesses(g *Graph, e *Edge) {
	excluded := k.excluded(e)
	for _, t := range e.Terms() {
		for _, v := range g.VarsOf(t) {
			k.againstAccess[v] &= excluded
		}
	}
	for _, a := range e.Assigns {
		k.againstAccess[a.Var] &= excluded
		k.againstWrites[a.Var] &= excluded
	}
}

// undisturbed reports whether no other thread can take a step that conflicts with e while the locks are held.
func (g *Graph) undisturbed(e *Edge, locks lockSet) bool {
	if e.Child != nil || e.From.Atomic || !e.Fails() && e.To.Atomic {
		return false
	}
	exposedWrite := func(a ir.Assign) bool { return g.Var(a.Var).Shared && g.locking.againstAccess[a.Var]&locks == 0 }
	exposedRead := func(variable *term.Term) bool {
		v := g.Var(variable)
		return v != nil && v.Shared && !v.stable && g.locking.againstWrites[variable]&locks == 0
	}
	return !slices.ContainsFunc(e.Assigns, exposedWrite) &&
		!slices.ContainsFunc(e.Terms(), func(t *term.Term) bool { return slices.ContainsFunc(g.VarsOf(t), exposedRead) })
}

// private reports whether a step commutes with every step of another thread that comes just before or after it.
func (g *Graph) private(e *Edge) bool {
	return g.undisturbed(e, g.locking.held[e.From]&g.locking.after(e))
}

// deferrable reports whether a step commutes with those that come just after it, as taking a lock does.
func (g *Graph) deferrable(e *Edge) bool { return g.undisturbed(e, g.locking.after(e)) }
