package smt

import (
	"context"
	"errors"
	"slices"

	"bboom/cabs/internal/blast"
	"bboom/cabs/internal/sat"
	"bboom/cabs/internal/term"
)

// briefConflicts settles sums and comparisons of 64 bits, but not most products.
const briefConflicts = 10000

type builtin struct {
	circuit *blast.Circuit
	solver  *sat.Solver
}

func (b *builtin) check(ctx context.Context, effort Effort, conditions []*term.Term) (Result, error) {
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
	if b.solver.Budget = 0; effort == Brief {
		b.solver.Budget = briefConflicts
	}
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
