// Package refine learns from a spurious trace: predicates that the abstraction
// lacks, and lemmas that rule out abstract steps which no concrete step matches.
//
// It proves the trace's path impossible from candidate predicates, and keeps
// those that the proof uses. Candidates come in tiers. The early ones are finite
// and read off the program, so they tend to cover every number of threads and of
// loop iterations at once; only the last depends on the path.
package refine

import (
	"context"
	"slices"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/cegar/simulate"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// Refiner adds to the predicates of a table and the lemmas of an abstractor.
type Refiner struct {
	// MaxThreads, if positive, bounds the threads, main included, that what is learnt must hold for.
	MaxThreads int

	table      *predicate.Table
	graph      *flow.Graph
	abstractor *abstract.Abstractor
	solver     *smt.Solver
	survey     *survey

	haunted    ordered // the variables that ghosts have been tried for
	consistent map[*term.Term]bool
	deferred   bool // the last round put off predicates of the last tier
}

// Domains returns the values that variables were seen to take, where those are few.
type Domains func() map[*term.Term][]uint64

// New returns a Refiner.
func New(table *predicate.Table, abstractor *abstract.Abstractor, solver *smt.Solver, domains Domains) *Refiner {
	return &Refiner{
		table: table, graph: table.Graph, abstractor: abstractor, solver: solver,
		survey: newSurvey(table.Graph, domains), consistent: map[*term.Term]bool{},
	}
}

// Seed tracks what nearly every proof needs: the atoms of the assertions, and the tests of flags.
func (r *Refiner) Seed() {
	const maxAsserted, maxSize = 12, 8
	var asserted ordered
	for _, e := range r.graph.Edges() {
		if r.solver.Err() != nil {
			return
		}
		for _, atom := range term.Atoms(e.Guard...) {
			switch {
			case !slices.ContainsFunc(r.graph.VarsOf(atom), func(v *term.Term) bool { return !r.survey.flags[v] }):
				r.table.Track(r.table.Lookup(atom))
			case e.Fails() && atom.Size() <= maxSize:
				asserted.add(atom)
			}
		}
	}
	if len(asserted.terms) <= maxAsserted { // more would delay the first answer, and are learnt when needed
		r.trackAll(asserted.terms)
	}
}

// TrackGuards tracks the atoms of every guard and assertion, until the context ends.
func TrackGuards(ctx context.Context, table *predicate.Table) {
	for _, e := range table.Graph.Edges() {
		if ctx.Err() != nil {
			return
		}
		for _, atom := range atoms(e.Guard...) {
			table.Track(table.Lookup(atom))
		}
	}
}

// Refine learns from a trace whose run is not feasible, and reports whether it learnt anything.
// Otherwise it returns the step that the abstraction should not have taken.
func (r *Refiner) Refine(trace *abstract.Trace, run *simulate.Run) (progress bool, stuck *flow.Edge) {
	known := slices.Clone(r.table.Tracked) // those that the trace has values for
	blamed := run.Blame(r.solver)
	if len(blamed) == 0 {
		return false, run.Path[len(run.Path)-1].Edge
	}
	causes := r.traceBack(run, blamed)
	blockedSteps := r.blockSpuriousSteps(trace, known)
	if r.summonGhosts(run.Path, causes.vars) {
		return true, nil
	}
	if len(r.graph.Axioms) > 0 { // they are about passive threads
		blockedSteps = r.blockSpuriousBroadcasts(trace, known) || blockedSteps
	}

	candidates := newPool(r.table, causes.vars)
	for _, tier := range []func(*pool){r.survey.written, r.survey.related, func(p *pool) { r.survey.arithmetic(p, run) }} {
		if candidates.grow(tier) && r.learnFromProof(run.Path, candidates) {
			r.deferred = false
			r.completeFamilies(len(known), term.OpEq)
			return true, nil
		}
	}
	// The predicates so far may do, once the steps are right. But that must not hold up the last tier for long.
	r.deferred = !r.deferred && (blockedSteps || r.blockSpuriousBroadcasts(trace, known))
	if r.deferred {
		return true, nil
	}
	specific := r.specific(run, causes)
	progress = candidates.grow(func(p *pool) { p.add(specific...) }) && r.learnFromProof(run.Path, candidates)
	if !progress && r.solver.Err() == nil {
		progress = r.trackAll(causes.atoms) || blockedSteps || r.blockSpuriousBroadcasts(trace, known) || r.trackAll(specific)
	}
	r.completeFamilies(len(known), term.OpEq, term.OpUlt, term.OpSlt)
	return progress, run.Path[blamed[len(blamed)-1].Move].Edge
}

// maxAtOnce bounds the predicates that one round adds without a proof that they help.
const maxAtOnce = 24

func (r *Refiner) trackAll(conditions []*term.Term) bool {
	before := len(r.table.Tracked)
	for _, c := range conditions {
		if len(r.table.Tracked) < before+maxAtOnce {
			r.table.Track(r.table.Lookup(c))
		}
	}
	return len(r.table.Tracked) > before
}

// track adds a predicate, and with the first value of an enumerated variable all the others.
func (r *Refiner) track(p *predicate.Predicate) bool {
	if !r.table.Track(p) {
		return false
	}
	if v := r.graph.VarsOf(p.Term)[0]; r.survey.enumerated(v) && slices.Contains(r.survey.values(v), p.Term) {
		r.trackValues(v)
	}
	return true
}

// completeFamilies looks at the predicates with one of the operators that came after the first few. If one continues a family
// such as x == 1, x == 2, ... or x < 9, x + 1 < 9, ..., and x has few values, tracking them all saves a round for each.
func (r *Refiner) completeFamilies(first int, operators ...term.Op) {
	const familySize = 3
	for _, p := range r.table.Tracked[first:] {
		vars, members := r.graph.VarsOf(p.Term), 0
		for _, other := range r.table.Tracked {
			if other.Term.Op() == p.Term.Op() && slices.Equal(r.graph.VarsOf(other.Term), vars) {
				members++
			}
		}
		if len(vars) == 1 && members >= familySize && slices.Contains(operators, p.Term.Op()) {
			r.trackValues(vars[0])
		}
	}
}

func (r *Refiner) trackValues(v *term.Term) {
	for _, c := range r.survey.values(v) {
		r.table.Track(r.table.Lookup(c))
	}
}
