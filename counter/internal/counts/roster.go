package counts

import (
	"slices"

	"bboom/internal/core/machine"
)

// roster has every thread's set at one place on a path. It keeps only the changes, and can go back through them.
type roster struct {
	sets []LocalID
	// lowest has, for a set, a thread below which none is in it.
	lowest  map[LocalID]machine.ThreadID
	changes []change
	// marks has where each move begins.
	marks []mark
}

type change struct {
	thread machine.ThreadID
	from   LocalID
}

type mark struct{ changes, threads int }

// first returns the lowest thread in a set, or Nobody.
func (r *roster) first(set LocalID) machine.ThreadID {
	from := r.lowest[set]
	skipped := slices.Index(r.sets[from:], set)
	if skipped < 0 {
		return machine.Nobody
	}
	r.lowest[set] = from + machine.ThreadID(skipped)
	return r.lowest[set]
}

func (r *roster) put(thread machine.ThreadID, set LocalID) {
	if from := r.sets[thread]; from != set {
		r.changes, r.sets[thread] = append(r.changes, change{thread, from}), set
		r.lowest[set] = min(r.lowest[set], thread)
	}
}

func (r *roster) add(set LocalID) { r.sets = append(r.sets, set) }

func (r *roster) beginMove() { r.marks = append(r.marks, mark{len(r.changes), len(r.sets)}) }

// undoMove returns the sets before the last move that is not yet undone. They last until the next call.
func (r *roster) undoMove() []LocalID {
	begin := r.marks[len(r.marks)-1]
	for _, c := range slices.Backward(r.changes[begin.changes:]) {
		r.sets[c.thread] = c.from
	}
	r.sets, r.changes, r.marks = r.sets[:begin.threads], r.changes[:begin.changes], r.marks[:len(r.marks)-1]
	return r.sets
}
