package machine

import "time"

// The search for a way through an atomic section gives up after this many cells of states, or this time.
// Only a constraint on very many stars takes the time.
const (
	passageCells    = 1 << 22
	passagePatience = 2 * time.Second
)

// Stuck reports whether a thread is in an atomic section that it can neither leave nor fail an assertion in.
// Such a state leads nowhere, so to a person it is no state at all: the thread waits outside.
// A section too large to search counts as passable.
func (m Machine) Stuck(s *State) bool {
	if s.Atomic == Nobody {
		return false
	}
	p := passage{Machine: m, seen: map[string]bool{}, deadline: time.Now().Add(passagePatience)}
	return !p.mayLeave(s)
}

// passage is a depth-first search of one thread's steps.
type passage struct {
	Machine
	seen     map[string]bool
	cells    int
	deadline time.Time
}

func (p *passage) mayLeave(s *State) bool {
	const overhead = 32 // so that small states bound the depth too
	if s.Atomic == Nobody || p.Fails(s, s.Atomic) {
		return true
	}
	key := s.key()
	p.cells += len(key) + overhead
	if p.cells > passageCells {
		return true
	}
	if p.seen[key] {
		return false
	}
	p.seen[key] = true
	e := &Enumerator{Machine: p.Machine, UpToSymmetry: true}
	defer time.AfterFunc(time.Until(p.deadline), func() { e.Stop.Store(true) }).Stop()
	e.Successors(s, s.Atomic, func(next *State, _ Way) {
		if !e.Stop.Load() && p.mayLeave(next) {
			e.Stop.Store(true)
		}
	})
	return e.Stop.Load()
}
