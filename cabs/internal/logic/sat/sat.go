// Package sat is a small incremental CDCL solver: it solves under assumptions,
// names the assumptions to blame for a conflict, and stops when asked to.
package sat

import (
	"context"
	"errors"
	"slices"
)

// Lit is a variable or its negation.
type Lit int32

// Not returns the opposite literal.
func (l Lit) Not() Lit { return l ^ 1 }

// Negated reports whether l is the negation of a literal that NewLit returned.
func (l Lit) Negated() bool { return l&1 == 1 }

func (l Lit) variable() variable { return variable(l >> 1) }

type variable int32

func (v variable) lit() Lit { return Lit(v << 1) }

type truth int8

const (
	unset truth = iota
	yes
	no
)

// Solver holds a growing set of clauses. The zero value is an empty set.
type Solver struct {
	// Budget, if positive, is about the number of conflicts after which a call of Solve gives up.
	Budget int

	clauses clauseArena
	learnts []clauseRef
	watches [][]watcher // by literal: the clauses to visit when it becomes false
	values  []truth     // by literal
	vars    []varState
	order   activityHeap

	trail      []Lit
	levelStart []int // the length of trail at each decision
	propagated int   // trail[:propagated] has been propagated
	assumed    []Lit // those of the last call, whose decisions may still stand

	model        []truth
	core         []Lit
	inconsistent bool
	maxLearnts   int
	conflicts    int

	learnt, marked, pending []Lit // scratch space
}

type varState struct {
	reason    clauseRef
	level     int32
	lastValue bool
	seen      bool
	input     bool
}

// NewLit adds a variable and returns its positive literal.
func (s *Solver) NewLit() Lit {
	v := variable(len(s.vars))
	s.vars = append(s.vars, varState{reason: noClause})
	s.values = append(s.values, unset, unset)
	s.watches = append(s.watches, nil, nil)
	s.order.add()
	return v.lit()
}

// NewInput is NewLit for an input of a circuit. Conflicts do not raise its priority:
// branching on inputs takes exponential time on as little as x < y < z <= x,
// where branching on the carries between them takes linear time.
func (s *Solver) NewInput() Lit {
	l := s.NewLit()
	s.vars[l.variable()].input = true
	return l
}

// Add requires that one of lits holds.
func (s *Solver) Add(lits ...Lit) {
	s.backtrack(0)
	kept := s.pending[:0]
	for _, l := range lits {
		switch {
		case s.values[l] == yes || slices.Contains(kept, l.Not()):
			return
		case s.values[l] == unset && !slices.Contains(kept, l):
			kept = append(kept, l)
		}
	}
	s.pending = kept
	switch len(kept) {
	case 0:
		s.inconsistent = true
	case 1:
		s.assign(kept[0], noClause)
	default:
		s.attach(s.clauses.add(kept, 0))
	}
}

// ErrBudget says that Solve gave up.
var ErrBudget = errors.New("sat: out of conflicts")

// Solve reports whether the clauses and the assumptions can all hold.
// Its error is ErrBudget or that of a context that has ended.
func (s *Solver) Solve(ctx context.Context, assumptions ...Lit) (bool, error) {
	s.core = s.core[:0]
	s.keepCommonPrefix(assumptions)
	before := s.conflicts
	for restart := 0; !s.inconsistent; restart++ {
		if s.Budget > 0 && s.conflicts-before >= s.Budget {
			return false, ErrBudget
		}
		if err := ctx.Err(); err != nil {
			return false, err
		}
		switch s.search(min(restartUnit*luby(restart), longestRun)) {
		case yes:
			s.model = append(s.model[:0], s.values...)
			return true, nil
		case no:
			return false, nil
		case unset:
			s.backtrack(0)
		}
	}
	return false, nil
}

// keepCommonPrefix saves propagating again the assumptions that the last call began with too.
func (s *Solver) keepCommonPrefix(assumptions []Lit) {
	common := 0
	for common < min(len(assumptions), len(s.assumed)) && assumptions[common] == s.assumed[common] {
		common++
	}
	s.backtrack(common)
	s.assumed = append(s.assumed[:0], assumptions...)
}

// Value is the value of l in the model that Solve last found; false if l is newer than that.
func (s *Solver) Value(l Lit) bool {
	if int(l) >= len(s.model) {
		return l.Negated()
	}
	return s.model[l] == yes
}

// Core returns assumptions that cannot hold together, after Solve has answered false.
// It is valid until the next call of Solve.
func (s *Solver) Core() []Lit { return s.core }
