// Package basic searches a purely Boolean program without processes for a failing assertion.
//
// It goes breadth first, a statement at a time and on the plain machine, so its traces have the fewest statements.
// States grow as threads start, and an atomic section is searched once however many ways lead into it.
// That suits abstractions of C programs, whose sections are long and choose much.
package basic

import (
	"context"
	"fmt"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/guest"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Suits reports whether a program uses only what this search knows.
func Suits(t *template.Template) bool {
	suits := t.Roles == nil && len(t.Invariants) == 0 && len(t.Progress) == 0 &&
		!slices.ContainsFunc(t.Vars, func(v template.Variable) bool { return v.Type.Kind != template.Bool })
	for _, stmt := range t.Stmts {
		suits = suits && stmt.Kind != template.Await && stmt.Kind != template.Either && stmt.Faults == nil
		stmt.Exprs(func(e *template.Expr) { suits = suits && !e.Has(template.Count) })
	}
	return suits
}

type search struct {
	*machine.Enumerator
	status func(string)
	codec  *codec
	seen   *store
	// reached marks the statements that some thread was free to run.
	reached []bool
	// failure is the first state in which an assertion can fail, or noState.
	failure stateRef
}

// Check searches a program that [Suits]. If symmetric, states that differ only in the order of the threads are one.
func Check(ctx context.Context, m machine.Machine, symmetric bool, status func(string)) (report.Result, error) {
	s := &search{
		Enumerator: &machine.Enumerator{Machine: m, UpToSymmetry: symmetric, Meter: guest.MeterOf(ctx)},
		status:     status,
		codec:      newCodec(m.Template, symmetric),
		seen:       newStore(),
		reached:    make([]bool, len(m.Stmts)),
		failure:    noState,
	}
	return s.run(ctx)
}

func (s *search) run(ctx context.Context) (result report.Result, err error) {
	defer context.AfterFunc(ctx, func() { s.Stop.Store(true) })()
	depth := s.explore()
	switch {
	case s.failure != noState:
		s.Conclude()
		result, err = s.Counterexample(s.schedule())
	case s.Stop.Load():
		result = report.New(report.Unknown, s.Threads)
		result.Reason = fmt.Sprintf("%v; no run of up to %s fails", context.Cause(ctx), text.Count(depth, "step"))
	default:
		result = report.New(report.Safe, s.Threads)
		result.Checked = report.CheckSafety
		result.Warnings = append(result.Warnings, s.Coverage(report.CheckSafety, s.reachedPlaces())...)
	}
	result.States = s.seen.count
	return result, err
}

// explore searches until it is done or stopped, and returns how many levels it completed.
func (s *search) explore() (depth int) {
	parent, state := noState, &machine.State{}
	s.Initial(func(initial *machine.State) { s.visit(initial, noState) })
	visit := func(next *machine.State, _ machine.Way) { s.visit(next, parent) }
	expanded, levelEnd := 0, 0
	for ref, key := range s.seen.inOrder() {
		if s.Stop.Load() {
			break
		}
		if expanded == levelEnd {
			depth, levelEnd = depth+1, s.seen.count
		}
		expanded++
		if expanded%(1<<14) == 0 {
			s.status(fmt.Sprintf("explicit search: %d states, depth %d", s.seen.count, depth))
		}
		parent = ref
		s.codec.unpack(key, state)
		for i, thread := range state.Threads {
			id := machine.ThreadID(i)
			twin := s.UpToSymmetry && i > 0 && state.Atomic == machine.Nobody && thread.Equal(state.Threads[i-1])
			if state.CanRun(id) && !twin {
				s.reached[thread.PC] = true
				s.Successors(state, id, visit)
			}
		}
	}
	return depth
}

func (s *search) visit(state *machine.State, parent stateRef) {
	ref, isNew := s.seen.add(s.codec.pack(state), parent)
	if isNew && s.failure == noState && s.failingThread(state) != machine.Nobody {
		s.failure = ref
		s.Stop.Store(true)
	}
}

func (s *search) failingThread(state *machine.State) machine.ThreadID {
	for thread := range machine.ThreadID(len(state.Threads)) {
		if s.Fails(state, thread) {
			return thread
		}
	}
	return machine.Nobody
}

func (s *search) reachedPlaces() map[text.Pos]bool {
	places := map[text.Pos]bool{}
	for pc, stmt := range s.Stmts {
		if s.reached[pc] && stmt.Kind == template.Assert {
			places[stmt.Pos] = true
		}
	}
	return places
}

// schedule walks the path to the failure again, so that threads keep their numbers although stored states are sorted.
func (s *search) schedule() machine.Schedule {
	var path [][]byte
	for ref := s.failure; ref != noState; ref = s.seen.parent(ref) {
		path = append(path, s.seen.key(ref))
	}
	slices.Reverse(path)
	state := &machine.State{}
	s.codec.unpack(path[0], state)
	schedule := machine.Schedule{Initial: machine.Choices{}, Finding: machine.Finding{Kind: machine.FailingMove}}
	for _, cell := range s.Cells(state) {
		schedule.Initial[cell] = state.Value(cell)
	}
	e, next := &machine.Enumerator{Machine: s.Machine, UpToSymmetry: s.UpToSymmetry}, &machine.State{}
	schedule.Moves = make([]machine.Move, 0, len(path))
	for _, key := range path[1:] {
		schedule.Moves = append(schedule.Moves, s.moveTo(e, state, key, next))
		state, next = next, state
	}
	schedule.Moves = append(schedule.Moves, machine.Move{Thread: s.failingThread(state)})
	return schedule
}

// moveTo finds the move from a state to a stored one, and overwrites to with the state after it.
func (s *search) moveTo(e *machine.Enumerator, from *machine.State, key []byte, to *machine.State) (move machine.Move) {
	e.Stop.Store(false)
	for thread := machine.ThreadID(0); !e.Stop.Load(); thread++ {
		e.Successors(from, thread, func(next *machine.State, way machine.Way) {
			if !e.Stop.Load() && slices.Equal(s.codec.pack(next), key) {
				move = s.MoveBetween(from, next, thread, way)
				to.CopyFrom(next)
				e.Stop.Store(true)
			}
		})
	}
	return move
}
