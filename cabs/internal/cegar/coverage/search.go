package coverage

import (
	"context"
	"slices"
	"time"

	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/specialise"
	"bboom/cabs/internal/run/concrete"
	"bboom/internal/base/report"
	"bboom/internal/cli"
)

// search asks about all goals at once. If that is too hard it asks about each half, so that one hard goal does not hide the others.
func (q question) search(ctx context.Context, goals []*goal) {
	for ctx.Err() == nil {
		goals = where(goals, q.open)
		if len(goals) <= 1 {
			if len(goals) == 1 {
				q.decide(ctx, goals)
			}
			return
		}
		decided := false
		during(ctx, halfLeft(ctx), func(ctx context.Context) { decided = q.decide(ctx, goals) })
		if !decided {
			during(ctx, halfLeft(ctx), func(ctx context.Context) { q.search(ctx, goals[:len(goals)/2]) })
			goals = goals[len(goals)/2:]
		}
	}
}

func halfLeft(ctx context.Context) time.Duration {
	deadline, _ := ctx.Deadline()
	return time.Until(deadline) / 2
}

// decide proves that none of the goals is reached, or reaches at least one. It reports whether it did.
func (q question) decide(ctx context.Context, goals []*goal) bool {
	config, trapped := q.config, q.trap(goals)
	// An outside solver cannot be stopped without ending it.
	config.Threads, config.Solver = q.threads, smt.Builtin(ctx)
	outcome, err := cli.Promptly(ctx, func() (verify.Outcome, error) {
		return verify.Run(ctx, specialise.Program(ctx, trapped), config)
	})
	switch {
	case err != nil || outcome.Verdict == report.Unknown: // the program's own verdict stands all the same
		return false
	case outcome.Verdict == report.Safe:
		for _, g := range goals {
			q.noteNever(g)
		}
		return true
	}
	schedule := q.schedule(outcome.Failure)
	last := schedule[len(schedule)-1].Node
	found := where(goals, func(g *goal) bool { return slices.Contains(g.nodes, last) })
	for _, g := range found {
		q.noteReached(g, report.Threads(outcome.Failure.Threads))
	}
	q.tour(ctx, goals, shortRuns, schedule)
	return len(found) > 0
}

// trap returns a program that fails exactly when a thread comes to one of the goals.
func (q question) trap(goals []*goal) *ir.Program {
	wanted := map[*ir.Node]bool{}
	for _, g := range goals {
		for _, n := range g.nodes {
			wanted[n] = true
		}
	}
	p := q.program.Clone()
	p.Source = nil // its failures are not those of the original
	for _, n := range p.Nodes {
		n.Accesses = nil
		switch {
		case wanted[n.Source]:
			stuck := &ir.Node{Kind: ir.Branch, Place: n.Place}
			*n = ir.Node{Kind: ir.Assert, Cond: term.False, Next: []*ir.Node{stuck}, Place: n.Place, Source: n.Source}
		case n.Kind == ir.Assert && q.beyond(): // a run ends where it fails
			n.Kind = ir.Step
		case n.Kind == ir.Assert: // it is proved
			n.Kind, n.Cond = ir.Step, term.True
		}
	}
	p.Index(p.Vars)
	return p
}

// schedule restates the failure of a trap on the nodes of the original.
func (q question) schedule(failure *verify.Failure) []concrete.Move {
	moves := make([]concrete.Move, len(failure.Nodes))
	for i, step := range failure.Nodes {
		n := step.Node
		for n != nil && (n.ID >= len(q.program.Nodes) || q.program.Nodes[n.ID] != n) {
			n = n.Source
		}
		moves[i] = concrete.Move{Thread: step.Thread, Node: n, Inputs: step.Inputs}
	}
	return moves
}
