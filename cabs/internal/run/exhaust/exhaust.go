// Package exhaust visits all the states of a bounded number of threads, for all inputs.
//
// An input is a symbol, and a state holds the facts that its path has assumed of its symbols (world.go).
// Threads take turns by strides of many steps, as long as those cannot disturb each other (stride.go).
// States that differ only in the order of threads or in dead variables are one (vm.Codec).
// All of that is exact. A loop whose bound is a symbol is followed for a few rounds and then
// widened to any number of them (widen.go), which can invent a failure but hides none.
package exhaust

import (
	"context"
	"encoding/binary"
	"math/big"

	"bboom/cabs/internal/logic/facts"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/run/vm"
)

// Limits bound a search.
type Limits struct {
	Threads int // main included
	Bytes   int
	// ExactRounds of a loop with a symbolic bound are followed before it is widened.
	ExactRounds uint64
}

// Status says how far a search has come.
type Status uint8

// The statuses.
const (
	Unfinished Status = iota
	Safe
	Fails
	GaveUp // for lack of memory, also for the path to a failure, or at a step with too many outcomes
)

// Work measures effort, in about the time that one step takes.
type Work int64

// The work of what is no step.
const (
	storeWork    Work = 3
	questionWork Work = 4000
	bytesPerWork      = 16 // of a state that is encoded
)

// Search is a breadth-first search that can be run in parts.
type Search struct {
	Status  Status
	Failure flow.Path
	Bounded bool // the bound has kept a thread from starting
	States  int

	limits  Limits
	machine *vm.Machine
	solver  *smt.Solver
	book    *facts.Book
	codec   *vm.Codec
	world   world
	futures futures
	loops   map[*vm.Step]*loop
	bounds  map[rounding][]*term.Term
	rounds  *big.Int // the symbols that count the rounds of loops

	store     store
	expanding stateID
	work      Work
	stopped   func() bool

	expansion
}

// New starts a search.
func New(g *flow.Graph, limits Limits) *Search {
	s := &Search{
		Bounded: g.Replicated, limits: limits, solver: smt.Builtin(context.Background()),
		loops: map[*vm.Step]*loop{}, bounds: map[rounding][]*term.Term{},
		rounds: facts.NoSymbols, stopped: func() bool { return false },
	}
	s.machine, s.book = vm.New(g, &s.world), facts.NewBook(s.solver)
	s.codec, s.futures = vm.NewCodec(s.machine, s.book), newFutures(s.machine)
	s.world = world{machine: s.machine, book: s.book, codec: s.codec}
	s.visible, s.endless = make([]visibility, len(s.machine.Steps)), map[*vm.Place]stateID{}
	s.machine.Start(limits.Threads)
	s.arrive(s.book.Sets[0])
	s.addSuccessors()
	s.expanding = firstState
	return s
}

// Work returns the effort so far.
func (s *Search) Work() Work { return s.work + questionWork*Work(s.book.Questions) }

// Exact reports whether a failure is sure to be real.
func (s *Search) Exact() bool { return s.rounds.Sign() == 0 && !s.book.Unsure }

// Symmetric reports whether two running threads have been alike in some state.
func (s *Search) Symmetric() bool { return s.codec.Alike }

// Run goes on for about the given effort. A search whose context ends gives up.
func (s *Search) Run(ctx context.Context, effort Work) {
	s.solver.Within(ctx)
	s.stopped = func() bool { return ctx.Err() != nil }
	for end := s.Work() + effort; s.Status == Unfinished && s.Work() < end; {
		s.expand(s.expanding)
		if s.failed && !s.stopped() {
			s.Status, s.Failure = Fails, s.path()
			if s.Failure == nil {
				s.Status = GaveUp
			}
			return
		}
		s.addSuccessors()
		s.expanding = s.store.after(s.expanding)
		switch {
		case s.Status != Unfinished:
		case s.stopped() || s.store.bytes()+s.codec.Bytes()+s.book.Bytes() > s.limits.Bytes:
			s.Status = GaveUp
		case s.expanding == noState:
			s.Status = Safe
		}
	}
}

// addSuccessors looks up all of them first, so that the misses of the processor's cache overlap.
func (s *Search) addSuccessors() {
	for i := range s.successors {
		next := &s.successors[i]
		next.hash = s.store.prepare(s.codes[next.from:next.to])
	}
	for _, next := range s.successors {
		s.add(s.codes[next.from:next.to], next.hash)
	}
}

func (s *Search) add(code []byte, hash halfHash) {
	s.work += storeWork + Work(len(code)/bytesPerWork)
	switch s.store.add(code, hash, s.expanding) {
	case added:
		s.States++
	case noRoom:
		s.Status = GaveUp
	}
}

// encode appends the machine's state, with the facts that still bear on it.
func (s *Search) encode(to []byte, known *facts.Set) []byte {
	needed := s.futures.reads(s.machine)
	if known.ID != 0 {
		live := s.world.liveSymbols(&needed)
		if facts.Meet(known.Symbols, s.rounds) { // or each run of a loop would leave its facts behind
			known = s.book.Forget(known, facts.Except(s.rounds, live))
		}
		known = s.book.About(known, live)
	}
	return s.codec.Encode(binary.AppendUvarint(to, uint64(known.ID)), needed.has)
}

func (s *Search) decode(state stateID) *facts.Set {
	code := s.store.code(state)
	id, length := binary.Uvarint(code)
	s.codec.Decode(code[length:])
	return s.book.Sets[id]
}
