package counts

import (
	"slices"

	"bboom/counter/internal/symbolic"
	"bboom/counter/internal/witness"
	"bboom/internal/core/machine"
)

// Move is one move on the path to a failure.
type Move struct {
	kind moveKind
	From MoveKey
	// Outcome has no child if the bound was reached.
	Outcome Outcome
	// tag is that of the walk's exit, or of its failure.
	tag    symbolic.Tag
	thread machine.ThreadID
}

type moveKind uint8

// A thread whose set is widened may or may not move.
const (
	stepping moveKind = iota
	wideningOne
	wideningAll
)

// Step is the move to an outcome.
func Step(from MoveKey, o Outcome) Move {
	return Move{From: from, Outcome: o, tag: symbolic.Tag{Effect: o.Effect, Child: symbolic.Child(o.Child)}}
}

// Failing is the move that fails an assertion.
func Failing(from MoveKey, tag symbolic.Tag) Move { return Move{From: from, tag: tag} }

// WidenOne lets one thread go anywhere in a wider set.
func WidenOne(from MoveKey, wider LocalID) Move {
	return Move{kind: wideningOne, From: from, Outcome: Outcome{Shared: from.Shared, Mover: wider}}
}

// WidenAll does the same for all the threads of a set.
func WidenAll(from MoveKey, wider LocalID) Move {
	m := WidenOne(from, wider)
	m.kind = wideningAll
	return m
}

// includes reports whether a thread in the given set takes part in the move.
func (m Move) includes(thread machine.ThreadID, local LocalID) bool {
	if m.kind == wideningAll {
		return local == m.From.Local
	}
	return thread == m.thread
}

// reach returns a range of the threads outside which the move changes none.
func (m Move) reach(threads int) (from, to machine.ThreadID) {
	if m.kind == wideningAll || m.Outcome.Effect != NoEffect {
		return 0, machine.ThreadID(threads)
	}
	return m.thread, m.thread + 1
}

// Witness turns a path that n threads can take into a run with concrete values.
func (t *Tables) Witness(path []Move, n Count) *witness.Run {
	started := Count(1)
	for i := range path {
		if o := &path[i].Outcome; o.Child != None {
			started++
			if started > n {
				o.Child = None
			}
		}
	}
	threads := 1
	switch {
	case t.Model.OneStarts:
	case t.Model.Monotone: // idle threads do not matter, and a first pass finds how many take part
		threads = len(t.assignThreads(path, 1).undoMove())
	default:
		threads = int(n)
	}
	return t.concretise(path, t.assignThreads(path, threads))
}

// assignThreads gives each move to the lowest thread that can make it, and returns the roster at the end.
// If none can, it adds one that has been idle so far, whose earlier sets are then missing.
func (t *Tables) assignThreads(path []Move, threads int) *roster {
	idle := t.Initial(1).Groups[0].Set
	r := &roster{sets: slices.Repeat([]LocalID{idle}, threads), lowest: map[LocalID]machine.ThreadID{}}
	for i := range path {
		m := &path[i]
		if m.kind != wideningAll && r.first(m.From.Local) == machine.Nobody {
			r.add(idle)
		}
		m.thread = r.first(m.From.Local)
		r.beginMove()
		after := func(thread machine.ThreadID, local LocalID) LocalID {
			if m.includes(thread, local) {
				return m.Outcome.Mover
			}
			return t.AffectLive(m.Outcome.Effect, local)
		}
		from, to := m.reach(len(r.sets))
		for thread := from; thread < to; thread++ {
			r.put(thread, after(thread, r.sets[thread]))
		}
		idle = after(machine.Nobody, idle)
		if m.Outcome.Child != None {
			r.add(m.Outcome.Child)
		}
	}
	return r
}
