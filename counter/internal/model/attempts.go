package model

import (
	"slices"

	"bboom/internal/core/template"
)

// observed reports whether it can make a difference to a thread that it finds the lock taken.
// It makes none if the thread then waits, or goes round to the same step with nothing changed, as in a spin loop.
// Any run can do without such attempts.
func (t *trial) observed() bool {
	checked := map[PointID]bool{}
	for _, id := range t.touched {
		if !t.at[id].tries {
			continue
		}
		for _, start := range t.steps.startsOf(&t.Points[id]) {
			if !checked[start] && t.attemptMatters(&t.Points[start]) {
				return true
			}
			checked[start] = true
		}
	}
	return false
}

func (t *trial) attemptMatters(start *Point) bool {
	k := t.general[start.ID]
	if at := &t.at[start.ID]; at.inRegion {
		k = at.known[stranger]
	}
	return k.reached && slices.ContainsFunc(t.values, func(value template.Value) bool {
		a := attempt{trial: t, start: start}
		return value != t.free && a.matters(stage{point: start.ID, known: t.supposing(k.facts, value), first: true})
	})
}

// attempt follows a thread from a step that finds the lock taken.
type attempt struct {
	*trial
	start *Point
	seen  []stage
}

type stage struct {
	point PointID
	known facts
	// first is whether that step is still under way, and changed whether it has done something, which it undoes by blocking.
	first, changed bool
}

func (s stage) equal(other stage) bool {
	return s.point == other.point && s.first == other.first && s.changed == other.changed && slices.Equal(s.known, other.known)
}

// matters gives up, with yes, on long ways.
func (a *attempt) matters(at stage) bool {
	const patience = 64
	if slices.ContainsFunc(a.seen, at.equal) {
		return false
	}
	a.seen = append(a.seen, at)
	p := &a.Points[at.point]
	// A watcher can tell a thread that waits from one that spins.
	waits := a.Watched && !at.first && (a.start.head || p.Chooses() || p.Stmt.Kind == template.Await)
	if len(a.seen) > patience || p.CanFail() || p.Spawns() || waits {
		return true
	}
	return slices.ContainsFunc(p.Edges, func(e Edge) bool { return a.mattersAlong(at, e) })
}

func (a *attempt) mattersAlong(at stage, e Edge) bool {
	p := &a.Points[at.point]
	after, open := a.stepper.take(p, e, at.known)
	if !open || e.To == Ended {
		return open
	}
	to, changes := &a.Points[e.To], func(assigned template.Assignment) bool { return a.changes(assigned, at.known, after) }
	next := stage{point: to.ID, first: at.first && to.Atomic}
	next.changed = at.changed || a.seenToMove(p) || slices.ContainsFunc(p.Assignments, changes)
	switch {
	case next.changed && !next.first:
		return true
	case to == a.start:
		return a.Watched && to.head
	}
	next.known = a.lasting(to, stranger, slices.Clone(after))
	return a.matters(next)
}

func (a *attempt) changes(assigned template.Assignment, before, after facts) bool {
	v := assigned.Target.Var
	if assigned.Target.Passive {
		return true
	}
	old, knownBefore := before.valueOf(v)
	if value, known := after.valueOf(v); knownBefore && known && value == old {
		return false
	}
	return a.IsShared(v) || a.start.Live.Test(uint(v)) || a.uses[v].passivelyRead
}
