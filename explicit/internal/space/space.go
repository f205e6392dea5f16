// Package space explores the states of one division of the threads, breadth first and a whole step at a time.
//
// States are numbered as they are found. Under symmetry each is stored sorted, and of twins only the first moves.
// Successors are gathered in batches before they are looked up, because the time goes in waiting for memory.
// The steps can be kept as edges, for the search for starvation.
package space

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"bboom/explicit/internal/packed"
	"bboom/explicit/internal/step"
	"bboom/explicit/internal/table"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Node is a stored state.
type Node = table.ID

const (
	noNode      = ^Node(0)
	batchWords  = 512
	statusEvery = 1 << 16
)

var errTooLarge = errors.New("there are more states or steps than the explicit engine can number")

// Space is the states that have been found so far.
type Space struct {
	*step.Stepper
	// Roots counts the initial states, which come first.
	Roots Node
	// Depth counts the levels that have been searched in full.
	Depth int

	// aborted is why the space has stopped, unless its context has ended.
	aborted error
	status  func(string)
	states  *table.Set
	parents table.Rows[Node]
	edges   *edges
	broken  step.Predicate
	// resort is whether a step can put threads out of order that do not take it.
	resort bool

	// current is the state to expand next, and levelEnd the first of the next level.
	current, levelEnd Node
	mover             machine.ThreadID
	batch             batch
	arcs              arcs
}

// batch has successors that are yet to be looked up.
type batch struct {
	keys    []uint64
	origins []origin
	nodes   []Node
}

type origin struct {
	node  Node
	mover machine.ThreadID
}

// Finding is a state in which something is wrong. For a failing move, Thread has it.
type Finding struct {
	Kind   machine.FindingKind
	Node   Node
	Thread machine.ThreadID
}

// New returns the space of the initial states. status receives a line now and then.
func New(x *step.Stepper, keepEdges bool, status func(string)) *Space {
	s := &Space{
		Stepper: x, status: status, states: table.NewSet(x.Words), parents: table.NewRows[Node](1),
		broken: step.Broken(x.Layout), resort: true, current: noNode,
	}
	x.Initial(s.gather)
	s.flush()
	s.current, s.Roots, s.levelEnd, s.resort = 0, s.Len(), s.Len(), x.Symmetric && x.ChangesOthers()
	if keepEdges {
		s.edges, x.TrackThreads = &edges{}, true
	}
	return s
}

// Len counts the states.
func (s *Space) Len() Node { return s.states.Len() }

// State returns a state, which must not be changed.
func (s *Space) State(node Node) packed.State { return s.states.Key(node) }

// Abort stops the space for a reason.
func (s *Space) Abort(reason error) {
	s.aborted = reason
	s.Stop()
}

// Err returns why the space is Stopped, given its stepper's context. If it is nil, all that was worked out is complete.
func (s *Space) Err(ctx context.Context) error {
	if !s.Stopped() {
		return nil
	}
	return cmp.Or(s.aborted, context.Cause(ctx))
}

// DropEdges gives up keeping edges.
func (s *Space) DropEdges() { s.edges = nil }

// Search explores until it finds a violation of safety or a deadlock, as far as they are among the checks.
// It finds nothing if it is done or Stopped. After a deadlock it can be called again to go on.
func (s *Space) Search(checks report.Checks) Finding {
	s.HeedFailures = checks.Has(report.CheckSafety)
	gather := s.gather
	for ; !s.Stopped(); s.current++ {
		if s.current == s.levelEnd {
			s.flush()
			if s.current == s.Len() {
				s.finish()
				break
			}
			s.Depth, s.levelEnd = s.Depth+1, s.Len()
		}
		if s.current%statusEvery == statusEvery-1 {
			s.status(fmt.Sprintf("explicit search: %d states, depth %d", s.Len(), s.Depth))
		}
		if kind := s.expand(checks, gather); kind != machine.Nothing {
			return Finding{kind, s.current, s.mover}
		}
	}
	return Finding{}
}

func (s *Space) finish() {
	s.states.Freeze()
	if s.edges != nil {
		s.edges.closeBefore(s.Len())
		s.edges.seal()
	}
}

func (s *Space) expand(checks report.Checks, gather func(packed.State)) machine.FindingKind {
	state := s.State(s.current)
	if s.HeedFailures && s.broken(state) {
		return machine.BrokenInvariant
	}
	stuck, restless := checks.Has(report.CheckDeadlock), false
	for thread := range machine.ThreadID(len(s.Seats)) {
		pc := s.Seats[thread].PC(state)
		if pc == template.End || s.Repeats(state, thread) {
			continue
		}
		s.mover = thread
		prospect := s.Steps(state, thread, gather)
		if prospect&step.Fails != 0 {
			return machine.FailingMove
		}
		stuck = stuck && prospect.Waits()
		restless = restless || stuck && !s.Stmts[pc].MayRest
	}
	if stuck && restless && !s.Stopped() {
		return machine.Deadlock
	}
	return machine.Nothing
}

func (s *Space) gather(next packed.State) {
	b := &s.batch
	begin := len(b.keys)
	b.keys, b.origins = append(b.keys, next...), append(b.origins, origin{s.current, s.mover})
	if s.resort {
		s.Sort(b.keys[begin:], nil)
	} else if !s.Seats[s.mover].Alone() {
		s.Settle(b.keys[begin:], s.mover)
	}
	if len(b.keys) >= batchWords {
		s.flush()
	}
}

func (s *Space) flush() {
	b := &s.batch
	b.nodes = s.states.AddAll(b.nodes[:0], b.keys)
	for i, node := range b.nodes {
		if node == s.parents.Len() {
			s.parents.Append(b.origins[i].node)
		}
		if s.edges != nil {
			s.edges.add(b.origins[i], node)
		}
	}
	b.keys, b.origins = b.keys[:0], b.origins[:0]
	if s.Len() > table.Capacity || s.edges != nil && s.edges.full() {
		s.Abort(errTooLarge)
	}
}

// Ancestry returns a shortest path from an initial state to a node, backwards.
func (s *Space) Ancestry(node Node) (path []Node) {
	for ; node != noNode; node = s.parents.Row(node)[0] {
		path = append(path, node)
	}
	return path
}
