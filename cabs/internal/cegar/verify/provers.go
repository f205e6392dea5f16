package verify

import (
	"context"

	"bboom/cabs/internal/program/flow"
	"bboom/internal/base/report"
)

// prover is a way to prove a program safe that runs beside refinement, in a goroutine of its own.
type prover struct {
	method Method
	// prove returns false if it finds no proof. It must bound its own effort, and return soon after the context ends.
	prove func(context.Context, question) (proved bool, err error)
}

// question asks whether a graph is safe.
type question struct {
	graph   *flow.Graph    // the prover's own copy, without ghosts; its Source is shared
	threads report.Threads // besides main
	total   report.Threads // with main
	config  Config
}

var provers = []prover{
	{byThread, proveByThread},
	{Counting, proveByCounting},
	{ChosenCells, proveByCells},
}

func (v *verifier) proverLane(p prover, threads report.Threads) lane {
	total := v.total(threads)
	return func(ctx context.Context, _ func() bool) (finding, error) {
		proved, err := p.prove(ctx, question{v.original.Clone(), threads, total, v.Config})
		if !proved || err != nil {
			return finding{verdict: report.Unknown}, err
		}
		return finding{verdict: report.Safe, method: p.method}, nil
	}
}
