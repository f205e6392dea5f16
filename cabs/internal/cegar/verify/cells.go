package verify

import (
	"context"
	"slices"

	"bboom/cabs/internal/cegar/cells"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/report"
)

// ChosenCells is predicate abstraction of a program whose arrays are cut down to an arbitrary cell.
const ChosenCells Method = "predicate abstraction of an arbitrary cell"

// maxNarrowedRounds is small, since a narrowed graph comes with most of its predicates, and another may do better.
const maxNarrowedRounds = 24

// proveByCells would rather have one text for all the threads that share blocks than the copies that unrolling has made.
func proveByCells(ctx context.Context, q question) (bool, error) {
	prover, source := cells.Prover{Threads: q.threads, Decide: q.decideNarrowed}, q.graph.Source
	if q.config.Rolled != nil && startsInCopies(source) && slices.ContainsFunc(source.Objects, func(o ir.Object) bool { return o.Blocks != nil }) {
		rolled, err := q.config.Rolled(ctx)
		if err != nil {
			return false, err
		}
		if proved, err := prover.Prove(ctx, flow.Reduced(rolled, smt.Builtin(ctx))); proved || err != nil {
			return proved, err
		}
	}
	return prover.Prove(ctx, q.graph)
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
