package verify

import (
	"context"

	"bboom/cabs/internal/cegar/cells"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/internal/base/report"
)

// ChosenCells is predicate abstraction of a program whose arrays are cut down to an arbitrary cell.
const ChosenCells Method = "predicate abstraction of an arbitrary cell"

// maxNarrowedRounds is small, since a narrowed graph comes with most of its predicates, and another may do better.
const maxNarrowedRounds = 24

func proveByCells(ctx context.Context, q question) (bool, error) {
	return cells.Prover{Threads: q.threads, Decide: q.decideNarrowed}.Prove(ctx, q.graph)
}

// decideNarrowed runs the loop alone and unseen, with a solver of its own.
func (q question) decideNarrowed(ctx context.Context, g *flow.Graph, predicates []*term.Term) (safe bool, failure *flow.Edge, err error) {
	config := Config{Threads: q.threads, Options: q.config.Options, Checker: q.config.Checker, Solver: smt.Builtin(ctx)}
	v := &verifier{Config: config, graph: g}
	if err := v.seed(ctx, predicates); err != nil {
		return false, nil, err
	}
	for range maxNarrowedRounds {
		result, err := v.check(ctx, q.threads)
		if err != nil || result.Verdict != report.Unsafe {
			return err == nil && result.Verdict == report.Safe, failure, err
		}
		trace, err := v.Program.Read(g, result)
		if err != nil {
			return false, nil, err
		}
		failure = trace.Path[len(trace.Path)-1].Edge
		if found, err := v.examine(result); err != nil || found != nil {
			return false, failure, err
		}
	}
	return false, failure, nil
}
