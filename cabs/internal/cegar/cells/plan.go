package cells

import (
	"context"
	"maps"
	"slices"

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
	proved    map[*family]bool // the foci, with the present claims and witnesses
	contained map[*family]bool // the foci whose containers are chosen too
}

func (p *plan) survey() {
	p.families, p.witnesses = findFamilies(p.graph), map[*flow.Edge][]witness{}
	p.proved, p.contained = map[*family]bool{}, map[*family]bool{}
	finder := newWitnessFinder(p.graph, p.families)
	for _, e := range p.graph.Edges() {
		if e.Fails() {
			p.witnesses[e] = finder.candidates(e)
		}
	}
}

// isScalar reports whether a failure is about no cell, as far as one can tell.
func (p *plan) isScalar(failure *flow.Edge) bool {
	return slices.ContainsFunc(p.witnesses[failure], func(w witness) bool { return w.family == nil })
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

// attempt decides the narrowed graph of each family, until one is not proved. It then reports whether it has something else to try.
func (p *plan) attempt(ctx context.Context) (safe, again bool, err error) {
	for _, focus := range p.draft().foci() {
		if p.proved[focus] {
			continue
		}
		d := p.draft()
		d.narrow(focus)
		if !slices.ContainsFunc(d.Edges(), (*flow.Edge).Fails) {
			continue
		}
		safe, failure, err := p.Decide(ctx, d.Graph, d.predicates())
		if !safe || err != nil {
			return false, failure != nil && p.learn(ctx, d, failure.Origin.Last()), err
		}
		p.proved[focus] = true
	}
	return p.solver.Err() == nil, false, p.solver.Err()
}

// learn changes the plan after an assertion was not proved. It reports false if nothing is left to try.
func (p *plan) learn(ctx context.Context, d *draft, assertion *ir.Node) bool {
	if len(d.subjects) > 0 && d.container(d.subjects[0]) != nil && !p.contained[d.subjects[0].family] {
		p.contained[d.subjects[0].family] = true
		return true
	}
	if p.drop(assertion) {
		return true
	}
	clear(p.proved)
	p.passed[assertion]++
	asserts := func(e *flow.Edge) bool { return e.Fails() && e.Origin.Last() == assertion }
	edges := p.graph.Edges()
	if slices.ContainsFunc(edges, func(e *flow.Edge) bool { return asserts(e) && p.passed[assertion] < len(p.witnesses[e]) }) {
		return true
	}
	return slices.ContainsFunc(edges, func(e *flow.Edge) bool { return asserts(e) && p.isScalar(e) }) && p.removeCounted(ctx, asserts)
}

func (p *plan) isClaim(assertion *ir.Node) bool {
	return slices.Contains(slices.Collect(maps.Values(p.claims)), assertion)
}

// drop gives up the claim that an assertion stands for, and reports whether there is one.
func (p *plan) drop(assertion *ir.Node) bool {
	for c, node := range p.claims {
		if node == assertion && !p.dropped[c] {
			p.dropped[c] = true
			clear(p.proved)
			return true
		}
	}
	return false
}
