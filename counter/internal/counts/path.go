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
		threads = len(t.assignThreads(path, 1)[len(path)-1])
	default:
		threads = int(n)
	}
	return t.concretise(path, t.assignThreads(path, threads))
}

// assignThreads gives each move to the lowest thread that can make it, and returns every thread's set before each move.
// If none can, it adds one that has been idle so far, whose earlier sets are then missing.
func (t *Tables) assignThreads(path []Move, threads int) (history [][]LocalID) {
	idle := t.Initial(1).Groups[0].Set
	current := slices.Repeat([]LocalID{idle}, threads)
	for i := range path {
		m := &path[i]
		if m.kind != wideningAll && !slices.Contains(current, m.From.Local) {
			current = append(current, idle)
		}
		m.thread, history = machine.ThreadID(slices.Index(current, m.From.Local)), append(history, slices.Clone(current))
		after := func(thread machine.ThreadID, local LocalID) LocalID {
			if m.includes(thread, local) {
				return m.Outcome.Mover
			}
			return t.AffectLive(m.Outcome.Effect, local)
		}
		for thread, local := range current {
			current[thread] = after(machine.ThreadID(thread), local)
		}
		idle = after(machine.Nobody, idle)
		if m.Outcome.Child != None {
			current = append(current, m.Outcome.Child)
		}
	}
	return history
}
