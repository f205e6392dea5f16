package exhaust

// A loop such as "for (i = 0; i < n; i++)" with a symbolic n has a new state in each round. So a thread
// counts the rounds of such loops, and when it is about to start one too many, the state is replaced
// by a wider one: a symbol k stands for the number of rounds, and each counter is its start plus k increments.
// The round is then run from there. At the start of the next, the count is k+1; calling that k gives the same
// state again, once all else that mentions k is forgotten. The state that is replaced is always
// a case of the wider one, so no failure is lost. A thread leaves the loop only after a whole round,
// so what the last round did is exact, and so are the first ones, which start the threads that run.

import (
	"fmt"
	"math"
	"slices"

	"bboom/cabs/internal/logic/facts"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/run/vm"
)

// A thread's notes are its counts of rounds, by the place where they start.
func (s *Search) roundsAt(thread int, at *vm.Place) vm.Value {
	if notes := s.machine.Get(s.machine.Local(thread, vm.Notes)); notes.Array != nil {
		return notes.Array.At(uint64(at.ID))
	}
	return vm.Value{}
}

func (s *Search) setRounds(thread int, at *vm.Place, rounds vm.Value) {
	address := s.machine.Local(thread, vm.Notes)
	notes := s.machine.Get(address).Array
	if notes == nil {
		notes = vm.Filled(vm.Value{})
	}
	notes = notes.With(vm.Value{Bits: uint64(at.ID)}, rounds)
	s.machine.Set(address, vm.Value{})
	for range notes.Cells() {
		s.machine.Set(address, vm.Value{Array: notes})
		break
	}
}

// countRound is called before a step is taken.
func (s *Search) countRound(thread int, o outcome) {
	at, rounds := o.step.Source, s.roundsAt(thread, o.step.Source)
	switch {
	case o.round != nil:
		s.setRounds(thread, at, vm.ValueOf(term.Add(rounds.AsTerm(term.Bits(o.round.width)), term.Const(o.round.width, 1))))
	case rounds != vm.Value{} && s.loopOf(o.step) == nil:
		s.setRounds(thread, at, vm.Value{})
	}
}

// roundOf returns the loop whose symbolic test an attempt has just passed, or nil.
func (s *Search) roundOf(step *vm.Step) *loop {
	if len(s.machine.Symbolic) == 0 || s.loopOf(step) == nil || !slices.Contains(s.machine.Symbolic, s.loopOf(step).test) {
		return nil
	}
	return s.loopOf(step)
}

// overdue reports whether a step would start a round too many.
func (s *Search) overdue(thread int, o outcome) bool {
	if o.round == nil {
		return false
	}
	rounds := s.roundsAt(thread, o.step.Source)
	return rounds.Term != nil || rounds.Bits >= s.limits.ExactRounds
}

// followWidened takes a step that is overdue from the wider state, and ends the stride with it.
func (s *Search) followWidened(thread int, o outcome, b branch) {
	mark, first, effects := s.machine.Mark(), len(s.outcomes), len(s.effects)
	b.ending, b.known = true, s.widen(thread, o.step.Source, o.round, o.known)
	s.offer(thread, []*vm.Step{o.step}, &b)
	for i := first; i < len(s.outcomes) && !s.over(); i++ {
		s.follow(thread, s.outcomes[i], b)
	}
	s.outcomes, s.effects = s.outcomes[:first], s.effects[:effects]
	s.machine.Undo(mark)
}

func (s *Search) widen(thread int, at *vm.Place, l *loop, known *facts.Set) *facts.Set {
	m, done := s.machine, s.roundsAt(thread, at).AsTerm(term.Bits(l.width))
	k := s.roundsSymbol(at, done, known)
	stale := s.book.Symbols(k)
	var counted []vm.Write
	question := rounding{loop: l, known: known, done: done, k: k}
	for i, c := range l.counters {
		address := m.Address(thread, c.Var)
		start := term.Sub(m.Get(address).AsTerm(c.Term.Sort()), c.after(done))
		if facts.Meet(s.book.Symbols(start), stale) {
			continue
		}
		counted = append(counted, vm.Write{At: address, Value: vm.ValueOf(term.Add(start, c.after(k)))})
		m.Set(address, vm.Value{})
		if i == 0 {
			question.start = start
		}
	}

	s.setRounds(thread, at, vm.Value{})
	blanks := s.blank(thread, l, stale)
	for _, c := range counted {
		m.Set(c.At, c.Value)
	}
	s.setRounds(thread, at, vm.Value{Term: k})
	known = s.book.Forget(known, facts.Union(stale, s.book.Arrays))
	return s.fill(blanks, s.book.Assume(known, s.boundsOn(question)...))
}

// roundsSymbol returns the symbol in a count of rounds, or a new one if that is a number.
func (s *Search) roundsSymbol(at *vm.Place, done *term.Term, known *facts.Set) *term.Term {
	if !done.IsConst() {
		return term.Vars(done)[0]
	}
	s.world.begin(known)
	k := s.world.fresh(term.Var(fmt.Sprintf("rounds#%d", at.ID), done.Sort(), false))
	s.rounds = facts.Union(s.rounds, s.book.Symbols(k))
	return k
}

// after returns what some rounds add to a counter.
func (c counter) after(rounds *term.Term) *term.Term {
	return term.Mul(term.Resize(rounds, c.Term.Width(), false), c.increment)
}

// rounding is what the bounds on a symbol k depend on, as it replaces a count of the rounds done.
type rounding struct {
	loop    *loop
	known   *facts.Set
	done, k *term.Term
	start   *term.Term // of the tested counter; may be nil
}

// boundsOn returns those of some likely facts about k that hold.
func (s *Search) boundsOn(r rounding) []*term.Term {
	if bounds, found := s.bounds[r]; found {
		return bounds
	}
	k := r.k
	number := func(n uint64) *term.Term { return term.Const(k.Width(), n) }
	first := number(s.limits.ExactRounds)
	bounds := []*term.Term{term.Ule(first, k), term.Ule(k, number(math.MaxInt32)), term.Ule(k, number(math.MaxUint32)), term.Sle(number(0), k)}
	if tested := r.loop.counters[0]; r.start != nil {
		bounds = slices.Concat(bounds, tested.movedOn(r.start, first, k), tested.movedOn(r.start, first, term.Add(k, number(1))))
	}
	s.bounds[r] = s.book.Essential(slices.DeleteFunc(bounds, func(bound *term.Term) bool {
		return bound.IsConst() || !s.book.Implies(r.known, term.Substitute(bound, map[*term.Term]*term.Term{k: r.done}))
	}))
	return s.bounds[r]
}

// movedOn returns ways to say that a counter has not wrapped between two rounds.
func (c counter) movedOn(start, earlier, later *term.Term) []*term.Term {
	low, high := term.Add(start, c.after(earlier)), term.Add(start, c.after(later))
	if c.increment.Int() < 0 {
		low, high = high, low
	}
	return []*term.Term{term.Sle(low, high), term.Ule(low, high)}
}
