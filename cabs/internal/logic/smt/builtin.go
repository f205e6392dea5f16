package smt

import (
	"context"
	"errors"
	"slices"

	"bboom/cabs/internal/logic/blast"
	"bboom/cabs/internal/logic/sat"
	"bboom/cabs/internal/logic/term"
)

// conflicts are the budgets. Brief settles sums and comparisons of 64 bits, but not most products.
var conflicts = map[Effort]int{Glance: 1000, Brief: 20000, Thorough: 0}

// plainConflicts are spent on a question before its equations are solved, which loses the circuit built so far.
const plainConflicts = 300

type builtin struct {
	circuit *blast.Circuit
	solver  *sat.Solver
}

func (b *builtin) check(ctx context.Context, effort Effort, conditions []*term.Term) (Result, error) {
	result, err := b.solve(ctx, plainConflicts, conditions)
	if err != nil || result.Status != Unknown {
		return result, err
	}
	s := solveEquations(conditions)
	if len(s.defined) == 0 {
		return b.solve(ctx, conflicts[effort], conditions)
	}
	result, err = new(builtin).solve(ctx, conflicts[effort], s.conditions)
	return s.restore(result, conditions), err
}

func (b *builtin) solve(ctx context.Context, budget int, conditions []*term.Term) (Result, error) {
	if slices.Contains(conditions, term.False) {
		return Result{Status: Unsat, Core: []*term.Term{term.False}}, nil
	}
	if b.circuit == nil {
		b.circuit, b.solver = blast.New()
	}
	lits := make([]sat.Lit, len(conditions))
	for i, c := range conditions {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		lits[i] = b.circuit.Lit(c)
	}
	b.solver.Budget = budget
	satisfiable, err := b.solver.Solve(ctx, lits...)
	switch {
	case errors.Is(err, sat.ErrBudget):
		return Result{}, nil
	case err != nil:
		return Result{}, err
	case satisfiable:
		return Result{Status: Sat, Model: b.circuit.Model()}, nil
	}
	result := Result{Status: Unsat}
	for i, l := range lits {
		if slices.Contains(b.solver.Core(), l) {
			result.Core = append(result.Core, conditions[i])
		}
	}
	return result, nil
}

func (b *builtin) forget() { *b = builtin{} }

func (b *builtin) close() {}
