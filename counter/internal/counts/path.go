package counts

import (
	"slices"

	"bboom/counter/internal/symbolic"
	"bboom/counter/internal/witness"
	"bboom/internal/core/machine"
)

// move is one move on the path to a failure.
type move struct {
	kind moveKind
	from moveKey
	// outcome has no child if the bound was reached.
	outcome outcome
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

func step(from moveKey, o outcome) move {
	return move{from: from, outcome: o, tag: symbolic.Tag(o.effect) + childTag(o.child)}
}

func widening(kind moveKind, from moveKey, wider localID) move {
	return move{kind: kind, from: from, outcome: outcome{shared: from.shared, mover: wider}}
}

// includes reports whether a thread in the given set takes part in the move.
func (m move) includes(thread machine.ThreadID, local localID) bool {
	if m.kind == wideningAll {
		return local == m.from.local
	}
	return thread == m.thread
}

// pathTo returns the moves from the initial state to a failure, which is the last.
func (s *search) pathTo(f failure) []move {
	path := []move{{from: moveKey{s.seen.state(f.at).shared, f.mover}, tag: f.tag}}
	for ref := f.at; s.seen.entry(ref).parent() != noParent; ref = s.seen.entry(ref).parent() {
		path = append(path, s.moveBetween(s.seen.state(s.seen.entry(ref).parent()), s.seen.state(ref)))
	}
	slices.Reverse(path)
	return path
}

func (s *search) moveBetween(from, to state) move {
	for _, g := range s.runnable(from) {
		if wider := s.movesOf(from.shared, g.local, extending).wider; wider != none {
			return widening(wideningAll, moveKey{from.shared, g.local}, wider)
		}
	}
	for _, g := range s.runnable(from) {
		for _, o := range s.movesOf(from.shared, g.local, extending).outcomes {
			if next, blocked, _ := s.successor(nil, from, g.local, o, extending); !blocked && next.equal(to) {
				return step(moveKey{from.shared, g.local}, o)
			}
		}
	}
	panic("counts: a stored state does not follow from its parent")
}

// witness turns a path that n threads can take into a run with concrete values.
func (t *Tables) witness(path []move, n count) *witness.Run {
	started := count(1)
	for i := range path {
		if o := &path[i].outcome; o.child != none {
			started++
			if started > n {
				o.child = none
			}
		}
	}
	threads := 1
	switch {
	case t.model.OneStarts:
	case t.model.Monotone: // idle threads do not matter, and a first pass finds how many take part
		threads = len(t.assignThreads(path, 1)[len(path)-1])
	default:
		threads = int(n)
	}
	return t.concretise(path, t.assignThreads(path, threads))
}

// assignThreads gives each move to the lowest thread that can make it, and returns every thread's set before each move.
// If none can, it adds one that has been idle so far, whose earlier sets are then missing.
func (t *Tables) assignThreads(path []move, threads int) (history [][]localID) {
	idle := t.initial(1).groups[0].local
	current := slices.Repeat([]localID{idle}, threads)
	for i := range path {
		m := &path[i]
		if m.kind != wideningAll && !slices.Contains(current, m.from.local) {
			current = append(current, idle)
		}
		m.thread, history = machine.ThreadID(slices.Index(current, m.from.local)), append(history, slices.Clone(current))
		after := func(thread machine.ThreadID, local localID) localID {
			if m.includes(thread, local) {
				return m.outcome.mover
			}
			return t.affectLive(m.outcome.effect, local)
		}
		for thread, local := range current {
			current[thread] = after(machine.ThreadID(thread), local)
		}
		idle = after(machine.Nobody, idle)
		if m.outcome.child != none {
			current = append(current, m.outcome.child)
		}
	}
	return history
}

// affectLive is affect for any thread, even one that has ended.
func (t *Tables) affectLive(effect effectID, local localID) localID {
	if local < firstLocal || effect == noEffect {
		return local
	}
	return t.affect(effect, local, extending)
}
