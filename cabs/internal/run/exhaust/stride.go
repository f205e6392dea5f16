package exhaust

// From each state, each thread runs alone until it has taken a visible step. That is its stride,
// a tree if it has choices, and only the states at the ends of strides are stored. The steps of a
// stride but the last are its lead-in. A state's strides are accepted once no lead-in conflicts
// with another thread's stride; until then, the step of a conflict is made visible, for good.
//
// That loses no failure. Every state of the program is a stored state after which some threads have run
// part of their lead-ins. These parts disturb no stride, so a thread's next step is the one that it takes
// in its own. If that ends the stride, the others' parts can be run after it instead, from the next stored state.
//
// This is the Cartesian reduction of Gueta, Flanagan, Yahav and Sagiv, with locks (conflicts.go).
// It goes by the elements that steps really touch, and needs to be told nothing about a program.

import (
	"encoding/binary"
	"slices"

	"bboom/cabs/internal/logic/facts"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/run/vm"
)

// Limits on a stride. It may end anywhere, so they cost only states.
const (
	maxLength    = 1 << 14 // of a branch
	maxQuestions = 1 << 8  // about symbols
	maxForks     = 1 << 12
	maxEnds      = 16 // after which it ends at any further fork
	// atomicPatience is how much further an atomic section is followed.
	atomicPatience = 8
)

// expansion is the work on one state.
type expansion struct {
	visible []visibility          // by step
	endless map[*vm.Place]stateID // since when

	state   stateID
	threads int // in that state
	known   *facts.Set
	// singly says that every step is visible, since a stride has ended within an atomic section.
	// No lead-in of another thread could be checked in the state after it.
	singly, endsAtomic bool

	outcomes []outcome
	effects  []vm.Write
	moves    []flow.Move // of the branch at hand
	tree
	conflicts
	rivals

	successors []successor
	codes      []byte
	tracing    bool
	failed     bool
	failure    []flow.Move
}

type successor struct {
	span // of codes
	hash halfHash
	// If tracing: the moves to it, and its order of threads.
	moves []flow.Move
	order []int
}

// tree is the stride at hand.
type tree struct {
	// forks are the states in which it has had a choice. The two orders of a statement's reads meet again at the next.
	forks map[string]struct{}
	key   []byte
	// What the search had when the stride began.
	asked, ends int
}

// branch is the state of one path through a stride.
type branch struct {
	known  *facts.Set
	ending bool // once it is outside any atomic section
	holding
	lap lap
}

// expand finds the successors of a state, or a failure.
func (s *Search) expand(state stateID) {
	m, known := s.machine, s.decode(state)
	first, last, running := 0, m.Threads()-1, 0
	for t := range m.Threads() {
		if m.At(t).Atomic {
			first, last = t, t
		}
		running += min(1, len(m.At(t).Steps))
	}
	s.state, s.threads, s.singly, s.failed = state, m.Threads(), m.At(first).Atomic, false
	s.known = known
	for {
		s.successors, s.codes, s.endsAtomic = s.successors[:0], s.codes[:0], false
		s.forgetTouches()
		m.Watching = running > 1 && !s.singly
		for t := first; t <= last; t++ {
			s.tree = tree{key: s.key, asked: s.world.asked, ends: len(s.successors)}
			s.stride(t, branch{known: known, ending: s.singly})
		}
		if s.over() || !m.Watching {
			return
		}
		s.singly = s.endsAtomic
		if t := s.firstConflict(); t != nil {
			s.visible[t.step] = append(s.visible[t.step], sighting{t.Spot, state})
		} else if !s.singly {
			return
		}
	}
}

func (s *Search) over() bool { return s.failed || s.Status == GaveUp }

// stride follows a thread from the machine's state, which it leaves as it is.
func (s *Search) stride(thread int, b branch) {
	m := s.machine
	if s.over() || b.spins(m, thread, len(s.moves)) {
		return
	}
	first, effects, at := len(s.outcomes), len(s.effects), m.At(thread)
	s.offer(thread, at.Steps, &b)
	onward := 0
	for _, o := range s.outcomes[first:] {
		if o.step.Next.Atomic || !s.isLast(o, &b) {
			onward++
		}
	}
	if onward > 1 && s.forksAgain(thread, &b) {
		s.outcomes = s.outcomes[:first]
	}
	b.ending = b.ending || onward > 1 && len(s.successors) >= s.ends+maxEnds
	for i := first; i < len(s.outcomes) && !s.over(); i++ {
		if s.overdue(thread, s.outcomes[i]) {
			s.followWidened(thread, s.outcomes[i], b)
		} else {
			s.follow(thread, s.outcomes[i], b)
		}
	}
	s.outcomes, s.effects = s.outcomes[:first], s.effects[:effects]
}

// forksAgain reports whether another branch of the stride has been at this very fork.
func (s *Search) forksAgain(thread int, b *branch) bool {
	if len(s.moves) == 0 {
		return false
	}
	s.key = s.encode(s.key[:0], b.known)
	for _, n := range []uint64{uint64(b.awaited), uint64(b.taken), uint64(slices.Index(s.codec.Order, thread)), term.Truth(b.ending).Uint()} {
		s.key = binary.LittleEndian.AppendUint64(s.key, n)
	}
	s.work += storeWork + Work(len(s.key)/bytesPerWork)
	if s.forks == nil {
		s.forks = map[string]struct{}{}
	}
	before := len(s.forks)
	s.forks[string(s.key)] = struct{}{}
	return len(s.forks) == before
}

// exceeds reports whether the stride has passed some multiple of its limits.
func (s *Search) exceeds(multiple int) bool {
	return len(s.moves) >= multiple*maxLength || s.world.asked-s.asked >= multiple*maxQuestions || len(s.forks) >= multiple*maxForks
}

// isLast reports whether a step is the last of its stride, apart from the rest of its atomic section.
func (s *Search) isLast(o outcome, b *branch) bool {
	m, touches := s.machine, s.touches[o.touches.from:o.touches.to]
	return b.ending || s.visible[o.step.ID].applies(touches, s.state) || len(o.step.Next.Steps) == 0 ||
		o.step.Starts != nil && m.Threads() < m.Bound || s.releases(touches, b.holding)
}

func (s *Search) follow(thread int, o outcome, b branch) {
	m, mark, length := s.machine, s.machine.Mark(), len(s.moves)
	b.ending = s.isLast(o, &b) || s.exceeds(1)
	if known := s.take(thread, o); known != b.known {
		b.known = s.book.About(known, s.world.liveSymbols(nil))
	}
	s.acquire(o, &b.holding, !b.ending)
	atomic := o.step.Next.Atomic
	switch {
	case !b.ending, atomic && !s.exceeds(atomicPatience):
		s.stride(thread, b)
	case s.meeting:
		s.cutShort = s.cutShort || s.exceeds(1)
	case atomic:
		s.endsAtomic = true
		s.arrive(b.known)
	case o.step.Pauses && b.known == s.known && s.meetRivals(thread, o.step, b.known), s.over():
	default:
		s.arrive(s.coast(thread, b.known))
	}
	m.Undo(mark)
	s.moves = s.moves[:length]
}

// arrive makes the machine's state a successor.
func (s *Search) arrive(known *facts.Set) {
	next := successor{span: span{from: len(s.codes)}}
	s.codes = s.encode(s.codes, known)
	next.to = len(s.codes)
	if s.tracing {
		next.moves, next.order = slices.Clone(s.moves), slices.Clone(s.codec.Order)
	}
	s.successors = append(s.successors, next)
	if s.stopped() { // one state can have thousands of successors
		s.Status = GaveUp
	}
}

// lap notices that a thread has come round to a state that it was in, by Brent's method.
type lap struct {
	at    *vm.Place
	mark  vm.Mark
	facts *facts.Set
}

// spins is called before each step, with the number of those before it.
func (b *branch) spins(m *vm.Machine, thread, steps int) bool {
	at, l := m.At(thread), &b.lap
	if at == l.at && b.known == l.facts && m.Unchanged(l.mark) {
		return true
	}
	if steps&(steps-1) == 0 {
		*l = lap{at, m.Mark(), b.known}
	}
	return false
}
