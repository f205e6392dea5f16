// Package cube computes the strengthening operator F of predicate abstraction:
// the short conjunctions of predicates that imply a condition, or its negation.
//
// A cube is reported only once the solver has proved it, so samples and limits
// can cost precision but never soundness.
package cube

import (
	"encoding/binary"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
)

// Literal gives a value to one of a question's candidates.
type Literal struct {
	Candidate int
	Value     bool
}

// Cube is a conjunction, in the order of the candidates.
type Cube []Literal

// Question asks which cubes over Candidates decide Goal, in states where Given holds.
type Question struct {
	Given      []*term.Term
	Goal       *term.Term
	Candidates []*term.Term // the most promising first, since long cubes use only the first few
	MaxLength  int
}

// Answer holds F(Goal) and F(!Goal). It leaves out a cube that the others imply.
type Answer struct {
	True, False []Cube
	// Complete says that the cubes decide the goal in every state.
	Complete bool
}

// Finder answers questions, and remembers its work from one to the next.
type Finder struct {
	solver  *smt.Solver
	effort  smt.Effort
	pool    *pool
	answers map[string]Answer
	refuted map[string]bool // sets of conditions that cannot hold together
}

// NewFinder returns a Finder that spends the given effort on each proof.
func NewFinder(solver *smt.Solver, effort smt.Effort) *Finder {
	return &Finder{solver: solver, effort: effort, pool: newPool(), answers: map[string]Answer{}, refuted: map[string]bool{}}
}

// Find answers a question.
func (f *Finder) Find(q Question) Answer {
	if answer, ok := obvious(q); ok {
		return answer
	}
	if f.solver.Err() != nil {
		return Answer{}
	}
	key := f.key(q.Given, []*term.Term{q.Goal}, q.Candidates) + string(binary.AppendUvarint(nil, uint64(q.MaxLength)))
	answer, known := f.answers[key]
	if !known {
		f.solver.Forget()
		f.pool.makeRoom()
		answer = newSearch(f, q).run()
		if f.solver.Err() == nil {
			f.answers[key] = answer
		}
	}
	return answer
}

func obvious(q Question) (Answer, bool) {
	atom, value := term.Literal(q.Goal)
	decides := func(holds, fails []Cube) (Answer, bool) {
		if !value {
			holds, fails = fails, holds
		}
		return Answer{True: holds, False: fails, Complete: true}, true
	}
	switch atom {
	case term.True:
		return decides([]Cube{{}}, nil)
	case term.False:
		return decides(nil, []Cube{{}})
	}
	for i, candidate := range q.Candidates {
		if candidate == atom && q.MaxLength > 0 {
			return decides([]Cube{{{i, true}}}, []Cube{{{i, false}}})
		}
	}
	return Answer{}, false
}

func (f *Finder) key(lists ...[]*term.Term) string {
	var key []byte
	for _, list := range lists {
		key = binary.AppendUvarint(key, uint64(len(list)))
		for _, t := range list {
			key = binary.AppendUvarint(key, uint64(f.pool.column(t).id))
		}
	}
	return string(key)
}
