package symbolic

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/circuit"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// Tangled reports whether a point asserts something whose parts cross so often in the order that its BDD is out of
// reach. No order helps if, say, a word is compared with several permutations of another.
func (s *Space) Tangled(p *model.Point) bool {
	const mostCrossing = 20
	if !p.Asserts() || len(s.Model.Order) <= 2*mostCrossing {
		return false
	}
	tangled, known := s.tangled[p.ID]
	if !known {
		tangled = crossing(s.appendSpans(nil, p.Stmt.Cond)) > mostCrossing
		s.tangled[p.ID] = tangled
	}
	return tangled
}

// span is the first and the last bit that a part of a condition reads.
type span struct{ first, last bdd.Var }

func isJunction(e *template.Expr) bool {
	return e.Op == template.Not || e.Op == template.And || e.Op == template.Or
}

func (s *Space) appendSpans(spans []span, e *template.Expr) []span {
	if isJunction(e) {
		for _, arg := range e.Args {
			spans = s.appendSpans(spans, arg)
		}
		return spans
	}
	if bits := s.Currents(0, reads(e)); len(bits) > 1 {
		spans = append(spans, span{slices.Min(bits), slices.Max(bits)})
	}
	return spans
}

func reads(e *template.Expr) (vars []template.Var) {
	e.Reads(func(ref template.Ref) { vars = append(vars, ref.Var) })
	return vars
}

// crossing returns the most bits that begin a span across any one level.
func crossing(spans []span) (most int) {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(b.last, a.last) })
	var open []bdd.Var
	for _, s := range spans {
		above, _ := slices.BinarySearch(open, s.last)
		open = open[:above]
		if at, found := slices.BinarySearch(open, s.first); !found {
			open = slices.Insert(open, at, s.first)
		}
		most = max(most, len(open))
	}
	return most
}

// someFailing returns states in which a tangled assertion fails, unless there are none. It tries a few at random,
// and then judges each part of the condition within the states, where most of its cases may not occur.
func (b binding) someFailing(states bdd.Func) bdd.Func {
	const samples = 8
	stmt, random := b.point.Stmt, rand.New(rand.NewPCG(0, 0))
	bits := b.Currents(b.active, reads(stmt.Cond))
	for range samples {
		sample := b.And(states, b.CubeOf(bits, b.sample(states, bits, random)))
		if b.narrow(sample, stmt.Cond, false) != bdd.False {
			return sample
		}
	}
	return b.Or(b.And(states, b.translator().Faulty(stmt.Faults)), b.narrow(states, stmt.Cond, false))
}

// sample gives some bits values that they can have in one of the states.
func (s *Space) sample(states bdd.Func, bits []bdd.Var, random *rand.Rand) map[bdd.Var]bool {
	values := map[bdd.Var]bool{}
	for _, bit := range bits {
		values[bit] = random.IntN(2) == 1
	}
	for states != bdd.True && states != bdd.False {
		top, low, high := s.Branch(states)
		values[top] = low == bdd.False || high != bdd.False && values[top]
		states = s.Ite(circuit.Truth(values[top]), high, low)
	}
	return values
}

// narrow returns those of the states in which a condition can have a value.
func (b binding) narrow(states bdd.Func, e *template.Expr, value bool) bdd.Func {
	switch {
	case states == bdd.False:
		return states
	case !isJunction(e):
		return b.And(states, b.canBe(e, value))
	case e.Op == template.Not:
		return b.narrow(states, e.Args[0], !value)
	}
	found := bdd.False
	for _, arg := range e.Args {
		if value == (e.Op == template.And) {
			states = b.narrow(states, arg, value)
			found = states
		} else if found != states {
			found = b.Or(found, b.narrow(states, arg, value))
		}
	}
	return found
}
