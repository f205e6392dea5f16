package census

import (
	"context"
	"maps"
	"slices"

	"bboom/cabs/internal/logic/linear"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// analysis grows an invariant until no step leads out of it.
type analysis struct {
	*model
	ctx      context.Context
	threads  linear.Interval // that can have taken a step
	tolerant bool            // it goes on after a failure, so that tests can judge the invariant of any program

	phases    []*phase
	phasesAt  map[string][]*phase // by the stations of the followed threads
	refuted   map[pair]bool
	contents  map[*term.Term]*shape // of any cell of a shared array
	unsettled moment                // when a claim was last refuted, or contents grew: those hold in all phases
	failures  map[*flow.Edge]bool   // that the invariant allows

	now  moment
	work int // the rows of the shapes that questions were about
}

// moment orders the changes to the invariant and the questions about it.
type moment int

func (a *analysis) tick() moment {
	a.now++
	return a.now
}

// question asks what a step does in a phase: to the whole and to the threads that move, or else to a witness.
type question struct {
	*step
	witness *station
}

type answer struct {
	asked    moment
	possible bool
	vacant   int // the number of stations that were taken to be
}

// The limits of one proof, which come to about ten seconds.
const (
	maxPhases = 600
	maxWork   = 4_000_000
	shapeWork = 10 // for each row of a new shape, which bounds the memory too
)

func (a *analysis) givenUp() bool {
	return len(a.phases) > maxPhases || a.work > maxWork || len(a.failures) > 0 && !a.tolerant || a.ctx.Err() != nil
}

// run reports whether it came to an invariant.
func (a *analysis) run() bool {
	linear.NewCase().Split(func(c *linear.Case) bool {
		a.conclude(scene{c, question{step: a.start}, map[*quantity]linear.Form{}}, &phase{at: make([]*station, len(a.followed))}, nil)
		return true
	})
	for a.settle() {
		if a.audit() {
			return true
		}
	}
	return false
}

func isPending(p *phase) bool { return p.pending }

// settle takes the earliest phase first, so that a loop has settled before what follows it is looked at.
func (a *analysis) settle() bool {
	for !a.givenUp() {
		i := slices.IndexFunc(a.phases, isPending)
		if i < 0 {
			return true
		}
		a.phases[i].pending = false
		a.visit(a.phases[i])
	}
	return false
}

// audit asks every question afresh, and reports whether the invariant stood.
// So a proof rests on this one pass, and not on how the search kept track of what had changed.
func (a *analysis) audit() bool {
	for _, p := range a.phases {
		clear(p.answers)
		clear(p.enabled)
		a.visit(p)
	}
	return !a.givenUp() && !slices.ContainsFunc(a.phases, isPending)
}

func (a *analysis) visit(p *phase) {
	if !p.whole.inhabited {
		return
	}
	movers := slices.Concat(p.at, a.crowd)
	if i := slices.IndexFunc(p.at, func(s *station) bool { return s != nil && s.Atomic }); i >= 0 {
		movers = p.at[i : i+1]
	}
	for _, at := range movers {
		if at != nil && (at.role.followed || p.each[at].occupied()) {
			for _, s := range at.steps {
				a.examine(p, s)
			}
		}
	}
}

// examine takes a step with a witness at each station. Where it can have none, the station is vacant,
// and that is how what is known of any one thread bears on the counts.
func (a *analysis) examine(p *phase, s *step) {
	if a.failures[s.edge] || !a.enabled(p, s) {
		return
	}
	var vacant []*station
	for _, w := range a.crowd {
		if p.each[w].occupied() && !w.Atomic && a.disturbs(s, w) && !a.ask(p, question{s, w}, nil) {
			vacant = append(vacant, w)
		}
	}
	if a.ask(p, question{step: s}, vacant) && s.to == nil {
		a.failures[s.edge] = true
	}
}

// enabled saves the witnesses' questions about a step that is impossible anyway.
func (a *analysis) enabled(p *phase, s *step) bool {
	known := p.enabled[s]
	if q := (question{step: s}); !known.possible && a.outdated(p, q, known.asked) {
		known.asked = a.tick()
		a.split(p, q, nil, func(s scene) bool {
			known.possible = s.Solvable()
			return !known.possible
		})
		p.enabled[s] = known
	}
	return known.possible
}

// disturbs is false if a step plainly leaves alone all that is known of a witness.
func (a *analysis) disturbs(s *step, witness *station) bool {
	return s.to == nil || s.seen || !a.keepsDistinct(s, witness)
}

// ask reports whether the step is possible, after making room in the invariant for its results.
func (a *analysis) ask(p *phase, q question, vacant []*station) bool {
	known := p.answers[q]
	if known.vacant == len(vacant) && !a.outdated(p, q, known.asked) || known.possible && q.to == nil {
		return known.possible
	}
	known.asked, known.vacant = a.tick(), len(vacant)
	duties := a.duties(q)
	a.split(p, q, vacant, func(s scene) bool {
		known.possible = known.possible || s.Solvable()
		if q.to != nil {
			s.numbers = maps.Clone(s.numbers)
			a.conclude(s, p, duties)
		}
		return true
	})
	p.answers[q] = known
	return known.possible
}

func (a *analysis) outdated(p *phase, q question, asked moment) bool {
	latest := max(p.whole.changed, p.roster, a.unsettled)
	for _, at := range []*station{q.from, q.witness} {
		if p.each[at] != nil {
			latest = max(latest, p.each[at].changed)
		}
	}
	return latest > asked
}

// split visits the cases in which the guard of a step may hold, until visit returns false.
func (a *analysis) split(p *phase, q question, vacant []*station, visit func(scene) bool) {
	if a.givenUp() {
		return
	}
	s, known := a.premises(p, q, vacant), slices.Concat(p.truths, q.guard)
	s.Split(func(c *linear.Case) bool {
		a.work += len(p.whole.rows) + len(a.crowd)
		return (!c.Assume(known...) || visit(scene{c, q, s.numbers})) && !a.givenUp()
	})
}
