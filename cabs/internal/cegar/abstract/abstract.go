// Package abstract is the paper's Algorithm 1: it turns a thread template and
// its predicates into a Boolean broadcast program.
//
// For every run of the template, the Boolean program has a run in which each
// variable equals its predicate throughout, in each thread. Everything here
// keeps that true; a predicate that is not live may become *, but never stale.
package abstract

import (
	"slices"

	"bboom/cabs/internal/cegar/cube"
	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// Mixing is a way to track mixed predicates.
type Mixing uint8

// The paper's method, and the two unsound ones of its Section 1.1.
const (
	Broadcast Mixing = iota
	AsLocal
	AsShared
)

// Options say how to abstract.
type Options struct {
	Mixing        Mixing
	MaxCubeLength int
	// Textbook asks for Algorithm 1 alone, written for people to read.
	Textbook bool
}

// Abstractor abstracts one graph again and again, as predicates and lemmas are added.
type Abstractor struct {
	Options
	table  *predicate.Table
	graph  *flow.Graph
	solver *smt.Solver
	finder *cube.Finder
	lemmas map[*flow.Edge]predicate.Cover
}

// New returns an Abstractor for the predicates of a table.
func New(table *predicate.Table, solver *smt.Solver, options Options) *Abstractor {
	effort := smt.Glance // refinement makes up for it
	if options.Textbook {
		effort = smt.Brief
	}
	return &Abstractor{
		Options: options, table: table, graph: table.Graph, solver: solver,
		finder: cube.NewFinder(solver, effort), lemmas: map[*flow.Edge]predicate.Cover{},
	}
}

// step is the abstraction of one edge.
type step struct {
	blocked   predicate.Cover // states in which the guard fails: the negation of G
	updates   []update
	forbidden predicate.Cover // transitions that cannot happen
}

// update is target = choose(whenTrue, whenFalse).
type update struct {
	target              predicate.Ref
	whenTrue, whenFalse predicate.Cover
	exact               bool // the two cover every state
}

// isShared reports whether a predicate's Boolean variable is.
func (o Options) isShared(p *predicate.Predicate) bool {
	return p.Class == predicate.Shared || p.Class == predicate.Mixed && o.Mixing == AsShared
}

func (a *Abstractor) abstractEdge(e *flow.Edge) step {
	var s step
	if a.solver.Err() != nil {
		return s // Abstract drops the program
	}
	known := a.liveAt(e.From)
	for _, part := range a.graph.Topics(e.Guard) {
		_, fails, _ := a.decide(nil, term.And(part...), known, a.MaxCubeLength)
		s.blocked = append(s.blocked, fails...)
	}
	precondition := e.Precondition()
	for _, p := range a.table.Tracked {
		if !p.AffectedBy(e) || a.solver.Err() != nil {
			continue
		}
		target := predicate.Ref{Predicate: p, Next: true}
		switch {
		case p.LiveAt(e.To):
			s.updates = append(s.updates, a.update(e, target, precondition, known))
		case p.Exposed():
			s.updates = append(s.updates, update{target: target})
		}
	}
	if !a.Textbook {
		s.forbidden = a.inconsistencies(e, s.updates)
	}
	for _, p := range a.table.Tracked {
		if a.Mixing == Broadcast && p.MustNotify(e) && p.Exposed() && a.solver.Err() == nil {
			target := predicate.Ref{Predicate: p, Passive: true, Next: true}
			s.updates = append(s.updates, a.update(e, target, precondition, slices.Concat(known, a.passiveBeside(p))))
		}
	}
	for _, lemma := range a.lemmas[e] {
		s.forbid(lemma)
	}
	return s
}

func (a *Abstractor) liveAt(l *flow.Location) []predicate.Ref {
	var refs []predicate.Ref
	for _, p := range a.table.Tracked {
		if p.LiveAt(l) {
			refs = append(refs, predicate.Ref{Predicate: p})
		}
	}
	return refs
}

// passiveBeside returns the variables of a passive thread that a broadcast to p may read.
// One that is dead where p is live would have to be stored there for this alone.
func (a *Abstractor) passiveBeside(p *predicate.Predicate) []predicate.Ref {
	var refs []predicate.Ref
	for _, other := range a.table.Tracked {
		if other.Class != predicate.Shared && other.Outlives(p) {
			refs = append(refs, predicate.Ref{Predicate: other, Passive: true})
		}
	}
	return refs
}

// update is the paper's equations (2) and (3).
func (a *Abstractor) update(e *flow.Edge, target predicate.Ref, precondition func(*term.Term) *term.Term, known []predicate.Ref) update {
	u := update{target: target}
	u.whenTrue, u.whenFalse, u.exact = a.decide(a.graph.Known(e.Guard, target.Passive), target.Meaning(precondition), known, a.MaxCubeLength)
	return u
}

// inconsistencies returns new states that no concrete state has. Cartesian
// abstraction lets them in wherever it chooses a value on its own.
func (a *Abstractor) inconsistencies(e *flow.Edge, updates []update) predicate.Cover {
	var impossible predicate.Cover
	for _, u := range updates {
		if u.exact || !u.target.LiveAt(e.To) || a.solver.Err() != nil {
			continue
		}
		others := slices.DeleteFunc(a.liveAt(e.To), func(r predicate.Ref) bool { return r.Predicate == u.target.Predicate })
		holds, fails, _ := a.decide(nil, u.target.Term, others, a.MaxCubeLength-1)
		for value, cover := range []predicate.Cover{holds, fails} {
			for _, c := range cover {
				for i := range c {
					c[i].Next = c[i].AffectedBy(e)
				}
				impossible = impossible.With(append(c, predicate.Literal{Ref: u.target, Value: value == 1}))
			}
		}
	}
	return impossible
}
