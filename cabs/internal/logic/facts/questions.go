package facts

import (
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
)

// Split returns what is known if a condition holds, and if it does not; nil for what is impossible.
func (b *Book) Split(s *Set, condition *term.Term) (yes, no *Set) {
	atom, value := term.Literal(condition)
	cases := b.cases(s, atom)
	if value {
		return cases[0], cases[1]
	}
	return cases[1], cases[0]
}

// Implies reports whether a condition is sure to hold.
func (b *Book) Implies(s *Set, condition *term.Term) bool {
	near, _ := b.connected(s.conditions, b.Symbols(condition))
	b.turnTo(condition)
	return b.ask(near, term.Not(condition)).Status == smt.Unsat
}

// Essential drops the conditions that the others imply.
func (b *Book) Essential(conditions []*term.Term) []*term.Term {
	for i, c := range slices.Backward(conditions) {
		if others := slices.Concat(conditions[:i], conditions[i+1:]); b.ask(others, term.Not(c)).Status == smt.Unsat {
			conditions = others
		}
	}
	return conditions
}

func (b *Book) cases(s *Set, atom *term.Term) [2]*Set {
	cases, known := s.splits[atom]
	if known {
		return cases
	}
	if near, far := b.connected(s.conditions, b.Symbols(atom)); len(far) == 0 {
		cases = b.solve(s, atom)
	} else {
		for i, c := range b.cases(b.set(near), atom) {
			if c != nil {
				cases[i] = b.Assume(c, far...)
			}
		}
	}
	if s.splits == nil {
		s.splits = map[*term.Term][2]*Set{}
	}
	const perSplit = 80
	s.splits[atom], b.bytes = cases, b.bytes+perSplit
	return cases
}

func (b *Book) solve(s *Set, atom *term.Term) [2]*Set {
	b.turnTo(atom)
	yes := b.ask(s.conditions, atom)
	if yes.Status == smt.Unsat {
		return [2]*Set{nil, s}
	}
	no := b.ask(s.conditions, term.Not(atom))
	if no.Status == smt.Unsat {
		return [2]*Set{s, nil}
	}
	b.Unsure = b.Unsure || yes.Status != smt.Sat || no.Status != smt.Sat
	return [2]*Set{b.narrowed(s, atom, yes), b.narrowed(s, term.Not(atom), no)}
}

// narrowed adds a condition. If it is about one symbol, it replaces the bounds that it implies, or pins the symbol.
func (b *Book) narrowed(s *Set, condition *term.Term, example smt.Result) *Set {
	added, vars := term.Conjuncts(condition), term.Vars(condition)
	if len(vars) != 1 || vars[0].Sort().Array || example.Status != smt.Sat {
		return b.Assume(s, added...)
	}
	pin := term.Eq(vars[0], term.Const(vars[0].Width(), example.Model[vars[0]].Bits))
	if b.ask(s.conditions, condition, term.Not(pin)).Status == smt.Unsat {
		return b.Assume(s, pin)
	}
	implied := func(c *term.Term) bool {
		atom, _ := term.Literal(c)
		return atom.Op() != term.OpEq && within(b.Symbols(c), b.Symbols(condition)) && b.ask(added, term.Not(c)).Status == smt.Unsat
	}
	return b.set(append(slices.DeleteFunc(slices.Clone(s.conditions), implied), added...))
}

// fewValues is the most that Values lists.
const fewValues = 16

// Values returns all that a term can be, in order, or nil if those are many.
func (b *Book) Values(s *Set, t *term.Term) []uint64 {
	values, known := s.values[t]
	if known {
		return values
	}
	if near := b.About(s, b.Symbols(t)); near != s {
		values = b.Values(near, t)
	} else {
		values = b.enumerate(s, t)
	}
	if s.values == nil {
		s.values = map[*term.Term][]uint64{}
	}
	s.values[t] = values
	return values
}

func (b *Book) enumerate(s *Set, t *term.Term) (values []uint64) {
	b.turnTo(t)
	for others := []*term.Term(nil); len(values) <= fewValues; {
		result := b.ask(s.conditions, others...)
		if result.Status == smt.Unsat {
			slices.Sort(values)
			return values
		}
		value := term.Const(t.Width(), result.Model.Eval(t).Bits)
		if result.Status == smt.Unknown || len(values) == 0 && b.strays(s, t, value) {
			break
		}
		values, others = append(values, value.Uint()), append(others, term.Ne(t, value))
	}
	return nil
}

// strays reports whether a term can be far from a value. It then mostly has many, which one question shows this way.
func (b *Book) strays(s *Set, t, value *term.Term) bool {
	const reach = 1 << 20
	distance := term.Add(term.Sub(t, value), term.Const(t.Width(), reach))
	return term.Mask(t.Width()) > 2*reach && b.ask(s.conditions, term.Ult(term.Const(t.Width(), 2*reach), distance)).Status != smt.Unsat
}
