package refine

import (
	"slices"

	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// fact is a value that a candidate must have at some point of a path, or else a contradiction.
type fact struct {
	claim    predicate.Literal // as the step that proves it sees it; zero for a contradiction
	edge     *flow.Edge        // nil for an initial value
	given    []*term.Term      // the guard, and the negation of the claim
	premises *premises         // which contradict given
	used     bool
}

// premises are facts, by the conditions that they stand for before a step.
type premises struct {
	conditions []*term.Term // the most welcome first
	facts      map[*term.Term]premise
}

type premise struct {
	*fact
	passive bool
}

func (p *premises) add(f *fact, passive bool) {
	condition := predicate.Literal{Ref: predicate.Ref{Predicate: f.claim.Predicate, Passive: passive}, Value: f.claim.Value}.Meaning(nil)
	p.conditions, p.facts[condition] = append(p.conditions, condition), premise{f, passive}
}

// prover follows a path with all that the candidates can say about it. Like a
// broadcast, it uses the facts of the active thread and of one other at a time,
// so that each of its steps can become a lemma of the template.
type prover struct {
	*Refiner
	pool           *pool
	shared         []*fact                // by candidate
	locals         [][]*fact              // by thread and candidate
	at             map[int]*flow.Location // by thread
	contradictions []*fact
}

// plentyOfPredicates are as many as one round should add for further faults of a path.
const plentyOfPredicates = 4

// learnFromProof tries to refute the path from the pool's candidates, and reports whether that taught anything.
func (r *Refiner) learnFromProof(path flow.Path, pool *pool) (learnt bool) {
	p := prover{Refiner: r, pool: pool, at: map[int]*flow.Location{}}
	p.start(path)
	for _, m := range path {
		if r.solver.Err() == nil {
			p.step(m)
		}
	}
	// Those nearest the failure go first. A long path has many faults that have nothing to do with it.
	enough := len(r.table.Tracked) + plentyOfPredicates
	for _, contradiction := range slices.Backward(p.contradictions) {
		if len(r.table.Tracked) < enough {
			learnt = r.use(contradiction) || learnt
		}
	}
	return learnt
}

func (p *prover) start(path flow.Path) {
	p.shared = make([]*fact, len(p.pool.candidates))
	p.locals = [][]*fact{slices.Clone(p.shared)}
	for i, c := range p.pool.candidates {
		if value, fixed := c.Initially(); fixed && c.LiveAt(p.graph.Entry) {
			*p.slot(0, i) = &fact{claim: predicate.Literal{Ref: predicate.Ref{Predicate: c}, Value: value}}
		}
	}
	for p.graph.Replicated && len(p.locals) < path.Threads() {
		p.locals = append(p.locals, slices.Clone(p.locals[0]))
	}
	for thread := range p.locals {
		p.at[thread] = p.graph.Entry
	}
}

func (p *prover) slot(thread, candidate int) **fact {
	if p.pool.candidates[candidate].Class == predicate.Shared {
		return &p.shared[candidate]
	}
	return &p.locals[thread][candidate]
}

const nobody = -1

func (p *prover) premises(active, passive int) *premises {
	known := &premises{facts: map[*term.Term]premise{}}
	for i := range p.pool.candidates {
		if f := *p.slot(active, i); f != nil {
			known.add(f, false)
		}
		if passive != nobody && p.locals[passive][i] != nil {
			known.add(p.locals[passive][i], true)
		}
	}
	return known
}

// goal is a candidate whose value after a step is wanted, and where to put it.
type goal struct {
	predicate.Ref
	slot **fact
}

func (p *prover) step(m flow.Move) {
	e, known := m.Edge, p.premises(m.Thread, nobody)
	p.solver.Forget()
	guard := e.Guard
	tested, _ := p.graph.Connected(term.Vars(guard...), known.conditions)
	tests := slices.ContainsFunc(term.Vars(guard...), p.pool.vars.has)
	if tests && p.solver.Refutes(slices.Concat(guard, tested)...) {
		// The path may have more faults, so it goes on as if the guard were not there.
		p.contradictions = append(p.contradictions, &fact{edge: e, given: guard, premises: known})
		guard, tests = nil, false
	}
	if e.Fails() {
		return
	}
	found := map[**fact]*fact{}
	var informed []*term.Term
	if tests {
		informed = term.Vars(slices.Concat(guard, tested)...)
	}
	p.derive(e, p.graph.Known(guard, false), known, p.activeGoals(m, informed), found)
	for thread := range p.locals {
		if goals := p.passiveGoals(e, thread); thread != m.Thread && len(goals) > 0 {
			p.derive(e, p.graph.Known(guard, true), p.premises(m.Thread, thread), goals, found)
		}
	}
	for slot, f := range found {
		*slot = f
	}
	if e.Child != nil {
		p.locals = append(p.locals, slices.Clone(p.locals[m.Thread]))
		p.arrive(len(p.locals)-1, e.Child)
	}
	p.arrive(m.Thread, e.To)
}

// activeGoals are the candidates that the step changes, and the open ones that its guard may settle.
func (p *prover) activeGoals(m flow.Move, informed []*term.Term) []goal {
	var goals []goal
	uninformed := func(v *term.Term) bool { return !slices.Contains(informed, v) }
	for i, c := range p.pool.candidates {
		slot, affected := p.slot(m.Thread, i), c.AffectedBy(m.Edge)
		if c.LiveAt(m.Edge.To) && (affected || *slot == nil && !slices.ContainsFunc(p.graph.VarsOf(c.Term), uninformed)) {
			goals = append(goals, goal{predicate.Ref{Predicate: c, Next: affected}, slot})
		}
	}
	return goals
}

func (p *prover) passiveGoals(e *flow.Edge, thread int) []goal {
	var goals []goal
	for i, c := range p.pool.candidates {
		if c.MustNotify(e) && c.Exposed() && c.LiveAt(p.at[thread]) {
			goals = append(goals, goal{predicate.Ref{Predicate: c, Passive: true, Next: true}, &p.locals[thread][i]})
		}
	}
	return goals
}

// arrive forgets the facts that are dead where a thread now stands.
func (p *prover) arrive(thread int, l *flow.Location) {
	p.at[thread] = l
	for i, c := range p.pool.candidates {
		if !c.LiveAt(l) {
			p.locals[thread][i] = nil
		}
	}
}

// derive records, for each goal, the fact that the premises prove about it, or nil.
// Each model of the premises shows many goals to be open at once.
func (p *prover) derive(e *flow.Edge, guard []*term.Term, known *premises, goals []goal, found map[**fact]*fact) {
	precondition := e.Precondition()
	meanings := make([]*term.Term, len(goals))
	for i, g := range goals {
		meanings[i], found[g.slot] = g.Meaning(precondition), nil
	}
	context, _ := p.graph.Connected(term.Vars(meanings...), slices.Concat(guard, known.conditions))
	var models []term.Valuation
	for i, g := range goals {
		value, settled := settledBy(known, meanings[i])
		if !settled {
			value, settled = p.settle(context, meanings[i], &models)
		}
		if settled {
			given := append(slices.Clip(guard), term.Is(meanings[i], !value))
			found[g.slot] = &fact{claim: predicate.Literal{Ref: g.Ref, Value: value}, edge: e, given: given, premises: known}
		}
	}
}

func settledBy(known *premises, meaning *term.Term) (value, settled bool) {
	if meaning == term.True || known.facts[meaning].fact != nil {
		return true, true
	}
	return false, meaning == term.False || known.facts[term.Not(meaning)].fact != nil
}

func (p *prover) settle(context []*term.Term, meaning *term.Term, models *[]term.Valuation) (value, settled bool) {
	if len(*models) == 0 {
		result := p.solver.Check(smt.Brief, context...)
		if result.Status != smt.Sat {
			return false, false
		}
		*models = append(*models, result.Model)
	}
	value = (*models)[0].Holds(meaning)
	if slices.ContainsFunc((*models)[1:], func(m term.Valuation) bool { return m.Holds(meaning) != value }) {
		return false, false
	}
	result := p.solver.Check(smt.Brief, append(slices.Clip(context), term.Is(meaning, !value))...)
	if result.Status == smt.Sat {
		*models = append(*models, result.Model)
	}
	return value, result.Status == smt.Unsat
}

// use tracks the predicates that a fact rests on, and makes a lemma of each step of its proof.
func (r *Refiner) use(f *fact) (learnt bool) {
	if f.used {
		return false
	}
	f.used = true
	var lemma predicate.Cube
	if f.claim.Predicate != nil {
		learnt = r.track(f.claim.Predicate)
		lemma = append(lemma, predicate.Literal{Ref: f.claim.Ref, Value: !f.claim.Value})
	}
	if f.edge == nil {
		return learnt
	}
	_, far := r.graph.Connected(term.Vars(f.given...), f.premises.conditions)
	var tracked, others []*term.Term
	for _, c := range f.premises.conditions {
		switch {
		case slices.Contains(far, c):
		case f.premises.facts[c].claim.Tracked():
			tracked = append(tracked, c)
		default:
			others = append(others, c)
		}
	}
	r.solver.Forget()
	for _, c := range r.solver.Minimise(f.given, slices.Concat(tracked, others)) {
		p := f.premises.facts[c]
		lemma = append(lemma, predicate.Literal{Ref: predicate.Ref{Predicate: p.claim.Predicate, Passive: p.passive}, Value: p.claim.Value})
		learnt = r.use(p.fact) || learnt
	}
	return r.abstractor.Learn(f.edge, lemma) || learnt
}
