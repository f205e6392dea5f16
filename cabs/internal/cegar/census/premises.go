package census

import (
	"slices"

	"bboom/cabs/internal/logic/linear"
	"bboom/cabs/internal/logic/term"
)

// scene is the state before a step: the globals, the thread that moves and perhaps a witness, which is another thread of a crowd.
type scene struct {
	*linear.Case
	question
	numbers map[*quantity]linear.Form // of the quantities that have no place
}

// viewpoint turns a term about a thread of a role into one about the state before a step.
type viewpoint func(*term.Term) *term.Term

func unchanged(t *term.Term) *term.Term { return t }

// premises returns all that is believed before a step. At the vacant stations there is no thread but the one that moves.
func (a *analysis) premises(p *phase, q question, vacant []*station) scene {
	s := scene{linear.NewCase(), q, map[*quantity]linear.Form{}}
	for _, quantity := range p.whole.quantities {
		if quantity.place == nil {
			s.numbers[quantity] = s.Unknown(linear.Interval{})
		}
	}
	a.requireContents(s)
	p.whole.impose(s.Case, s.before(p.whole.quantities, unchanged))
	for _, at := range p.at {
		a.requireRunning(s, at, unchanged)
	}
	if !q.from.role.followed {
		p.each[q.from].impose(s.Case, s.before(p.each[q.from].quantities, unchanged))
		a.requireRunning(s, q.from, unchanged)
	}
	if w := q.witness; w != nil {
		p.each[w].impose(s.Case, s.before(p.each[w].quantities, w.role.other))
		a.requireRunning(s, w, w.role.other)
		if mine, its := q.from.role.identity, w.role.identity; mine != nil && its != nil {
			s.RequireNonZero(s.Stored(mine).Minus(s.Stored(w.role.other(its))))
		}
		for _, claim := range a.distinct(q.from, w) {
			s.RequireNonZero(claim[0].valueIn(s.Case, unchanged).Minus(claim[1].valueIn(s.Case, w.role.other)))
		}
	}
	a.requireCounts(s, p, vacant)
	for _, total := range a.sums {
		a.requireSum(s, p, total)
	}
	return s
}

func (s scene) before(quantities []*quantity, view viewpoint) []linear.Form {
	values := make([]linear.Form, len(quantities))
	for i, q := range quantities {
		values[i] = s.numbers[q]
		if q.place != nil {
			values[i] = q.valueIn(s.Case, view)
		}
	}
	return values
}

func (a *analysis) requireRunning(s scene, at *station, view viewpoint) {
	if at != nil && at.role.identity != nil && !at.ended {
		s.Require(s.Stored(term.Select(a.ended, view(at.role.identity))), zero)
	}
}

// bystanders returns the number of threads at a station besides those of the scene.
func (s scene) bystanders(at *station) linear.Form {
	count := s.numbers[at.count]
	for _, present := range []*station{s.from, s.witness} {
		if present == at {
			count = count.Shifted(minusOne)
		}
	}
	return count
}

func (a *analysis) requireCounts(s scene, p *phase, vacant []*station) {
	var begun linear.Form
	if !s.from.role.followed && s.from == s.from.role.stations[0] {
		begun = linear.Constant(one)
	}
	for _, at := range a.crowd {
		if at.Atomic || !at.silent() && !p.each[at].occupied() || slices.Contains(vacant, at) {
			s.Require(s.bystanders(at), zero)
		} else {
			s.Require(s.bystanders(at), linear.AtLeast(linear.Rat{}))
		}
		if at != at.role.stations[0] { // where the threads past the bound stay
			begun = begun.Plus(s.numbers[at.count])
		}
	}
	s.Require(begun, a.threads)
}

// requireSum bounds the bystanders' share of a sum by their number.
func (a *analysis) requireSum(s scene, p *phase, total sum) {
	share := s.numbers[total.total]
	if s.from.has(total.local) {
		share = share.Minus(s.Stored(total.local.place))
	}
	if s.witness.has(total.local) {
		share = share.Minus(s.Stored(s.witness.role.other(total.local.place)))
	}
	aboveLeast, belowMost := share, share
	for _, at := range a.crowd {
		if at.has(total.local) && (at.silent() || p.each[at].occupied()) {
			within := linear.Range(total.local.place.Width(), total.local.place.Signed())
			if !at.silent() {
				within = within.Meet(p.each[at].boundsOf(total.local))
			}
			aboveLeast = aboveLeast.PlusTimes(within.Low.Neg(), s.bystanders(at))
			belowMost = belowMost.PlusTimes(within.High.Neg(), s.bystanders(at))
		}
	}
	s.Require(aboveLeast, linear.AtLeast(linear.Rat{}))
	s.Require(belowMost, linear.AtMost(linear.Rat{}))
}
