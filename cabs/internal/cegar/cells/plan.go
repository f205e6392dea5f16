package cells

import (
	"context"
	"maps"
	"slices"

	"bboom/cabs/internal/cegar/census"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/probe"
	"bboom/internal/base/report"
)

// plan is the choices that go into the narrowed graphs.
type plan struct {
	Prover
	graph    *flow.Graph
	solver   *smt.Solver
	families *families
	// witnesses has the candidates for each failure, and passed how many of an assertion's have been tried.
	witnesses map[*flow.Edge][]witness
	passed    map[*ir.Node]int
	claims    map[claim]*ir.Node // the assertions that stand for them
	dropped   map[claim]bool
	census    turn
}

// turn says how far another method has come into play.
type turn uint8

const (
	notYet turn = iota
	due
	over
)

func (p *plan) survey() {
	p.families, p.witnesses = findFamilies(p.graph), map[*flow.Edge][]witness{}
	finder := newWitnessFinder(p.graph, p.families)
	for _, e := range p.graph.Edges() {
		if !e.Fails() {
			continue
		}
		p.witnesses[e] = finder.candidates(e)
		if len(p.witnesses[e]) == 0 && p.families.ended != nil {
			p.census = max(p.census, due)
		}
	}
}

// removeCounted removes the failures that counting threads rules out, as it does for what follows a loop of joins.
func (p *plan) removeCounted(ctx context.Context) {
	if p.census == due {
		p.census = over
		flow.Remove(census.Excluded(ctx, p.graph, p.Threads)...)
		p.graph.Reduce(p.solver)
		p.survey()
	}
}

// testClaims drops the claims that random runs refute, which is far cheaper than to find that out by refinement.
func (p *plan) testClaims(ctx context.Context) {
	const steps = 20_000
	threads := 8
	if p.Threads != report.Any {
		threads = min(threads, int(p.Threads)+1)
	}
	for refuted := !p.TrustClaims; refuted; {
		d := p.draft()
		flow.Remove(slices.DeleteFunc(d.Edges(), func(e *flow.Edge) bool { return !e.Fails() || p.isClaim(e.Origin.Last()) })...)
		d.Reduce(p.solver)
		if !slices.ContainsFunc(d.Edges(), (*flow.Edge).Fails) {
			return
		}
		path := probe.NewWalker(d.Graph).Hunt(ctx, threads, steps)
		refuted = path != nil && p.drop(path[len(path)-1].Edge.Origin.Last())
	}
}

// attempt decides the narrowed graph of each family, until one is not proved.
func (p *plan) attempt(ctx context.Context) (safe bool, failure *flow.Edge, err error) {
	for _, focus := range p.draft().foci() {
		d := p.draft()
		d.narrow(focus)
		if !slices.ContainsFunc(d.Edges(), (*flow.Edge).Fails) {
			continue
		}
		safe, failure, err = p.Decide(ctx, d.Graph, d.predicates())
		if !safe || err != nil {
			return false, failure, err
		}
	}
	return p.solver.Err() == nil, nil, p.solver.Err()
}

// learn changes the plan after an assertion was not proved. It reports false if nothing is left to try.
func (p *plan) learn(assertion *ir.Node) bool {
	if p.drop(assertion) {
		return true
	}
	p.passed[assertion]++
	witnessed := false
	for e, candidates := range p.witnesses {
		if e.Origin.Last() == assertion && p.passed[assertion] < len(candidates) {
			return true
		}
		witnessed = witnessed || e.Origin.Last() == assertion && len(candidates) > 0
	}
	if p.census == notYet && (p.families.ended != nil || !witnessed) {
		p.census = due
		clear(p.passed)
	}
	return p.census == due
}

func (p *plan) isClaim(assertion *ir.Node) bool {
	return slices.Contains(slices.Collect(maps.Values(p.claims)), assertion)
}

// drop gives up the claim that an assertion stands for, and reports whether there is one.
func (p *plan) drop(assertion *ir.Node) bool {
	for c, node := range p.claims {
		if node == assertion && !p.dropped[c] {
			p.dropped[c] = true
			return true
		}
	}
	return false
}
