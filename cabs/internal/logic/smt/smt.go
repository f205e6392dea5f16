// Package smt decides whether conditions on bit-vectors and arrays can hold
// together, with the built-in solver or with z3 or cvc5.
package smt

import (
	"context"
	"slices"

	"bboom/cabs/internal/logic/term"
)

// Status is the answer to a question.
type Status uint8

// The answers. Every caller treats Unknown as proving nothing.
const (
	Unknown Status = iota
	Sat
	Unsat
)

// Effort says how hard a solver tries.
type Effort uint8

// The efforts.
const (
	Glance   Effort = iota // for an answer that is merely welcome
	Brief                  // give up after a fraction of a second
	Thorough               // go on until the context ends
)

// Result is a Status with its evidence.
type Result struct {
	Status Status
	Model  term.Valuation // if Sat; it may hold other variables too
	Core   []*term.Term   // if Unsat: some of the conditions, in their order, that cannot hold together
}

type backend interface {
	check(ctx context.Context, effort Effort, conditions []*term.Term) (Result, error)
	forget()
	close()
}

// Solver answers questions that do not depend on each other. After a failure,
// such as the end of its context, it answers Unknown and Err tells why; so
// callers need to look for an error only where they would draw a conclusion.
type Solver struct {
	ctx     context.Context
	backend backend
	err     error
}

// Builtin returns a solver that needs no other program.
func Builtin(ctx context.Context) *Solver { return &Solver{ctx: ctx, backend: new(builtin)} }

// Check asks whether all the conditions can hold.
func (s *Solver) Check(effort Effort, conditions ...*term.Term) Result {
	if s.Err() != nil {
		return Result{}
	}
	result, err := s.backend.check(s.ctx, effort, conditions)
	if s.ctx.Err() == nil {
		s.err = err
	}
	if err != nil {
		return Result{}
	}
	return result
}

// Within makes the solver stop, and start again, with another context, which must end no later than its first.
func (s *Solver) Within(ctx context.Context) { s.ctx = ctx }

// Refutes reports whether a brief attempt shows that the conditions cannot all hold.
func (s *Solver) Refutes(conditions ...*term.Term) bool {
	return s.Check(Brief, conditions...).Status == Unsat
}

// Minimise takes conditions that cannot all hold in the given context, and drops
// those that are not needed for that. It tries to drop the last ones first.
func (s *Solver) Minimise(given, conditions []*term.Term) []*term.Term {
	open, needed := slices.Clone(conditions), []*term.Term(nil)
	for len(open) > 0 {
		if s.Err() != nil {
			return conditions
		}
		last := open[len(open)-1]
		open = open[:len(open)-1]
		if result := s.Check(Brief, slices.Concat(given, open, needed)...); result.Status == Unsat {
			open = slices.DeleteFunc(open, func(c *term.Term) bool { return !slices.Contains(result.Core, c) })
		} else {
			needed = append(needed, last)
		}
	}
	slices.Reverse(needed)
	return needed
}

// Forget says that the next questions are about other terms, so that the solver can drop the old ones.
func (s *Solver) Forget() { s.backend.forget() }

// Err returns the reason that the solver has stopped answering, or nil.
func (s *Solver) Err() error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	return s.err
}

// Close ends the solver's process, if it has one.
func (s *Solver) Close() { s.backend.close() }
