package term

import (
	"maps"
	"math/rand/v2"
	"testing"

	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

func TestBoundsEncloseEveryResult(t *testing.T) {
	var all []Bounds
	for least := int64(-4); least <= 4; least++ {
		for most := least; most <= 4; most++ {
			all = append(all, Bounds{least, most})
		}
	}
	for op := template.Add; op <= template.Modulo; op++ {
		for _, left := range all {
			for _, right := range all {
				bounds := resultBounds(op, left, right)
				for a := left.Min; a <= left.Max; a++ {
					for b := right.Min; b <= right.Max; b++ {
						if result := template.Arithmetic(op, a, b); result < bounds.Min || result > bounds.Max {
							t.Fatalf("operator %d of %d and %d is %d, outside %v", op, a, b, result, bounds)
						}
					}
				}
			}
		}
	}
}

// results is all that an evaluation can give in one state, found by trying every choice. Booleans are 0 and 1.
type results map[int64]bool

const failure = 1 << 40

func (r results) then(next func(int64) results) results {
	all := results{}
	for value := range r {
		if value == failure {
			all[failure] = true
			continue
		}
		for result := range next(value) {
			all[result] = true
		}
	}
	return all
}

func just(value int64) results { return results{value: true} }

func truth(holds bool) results { return just(int64(template.Truth(holds))) }

// sample is a random outcome with its results in the sampler's state.
type sample struct {
	Outcome
	results
}

type sampler struct {
	*Builder
	*rand.Rand
	state []template.Value
}

func (s *sampler) number(depth int) sample {
	var o Outcome
	var err error
	var r results
	switch kind := s.IntN(5); {
	case depth == 0 && kind == 0:
		return sample{Sure(template.Constant(1)), just(1)}
	case depth == 0:
		v := s.IntN(len(s.state))
		return sample{Sure(s.Read(template.Ref{Var: template.Var(v)})), just(int64(s.state[v]))}
	case kind < 2:
		cond, then, otherwise := s.boolean(depth-1), s.number(depth-1), s.number(depth-1)
		o, err = s.PickNumber(cond.Outcome, then.Outcome, otherwise.Outcome)
		r = cond.then(func(c int64) results { return []results{otherwise.results, then.results}[c] })
	case kind == 2:
		index := s.number(depth - 1)
		o = s.Index(template.Ref{}, len(s.state), s.Within(index.Outcome, template.Range{Max: 1}, "the index"))
		r = index.then(func(i int64) results {
			if i < 0 || i > 1 {
				return just(failure)
			}
			return just(int64(s.state[i]))
		})
	default:
		op, left, right := template.Add+template.Op(s.IntN(5)), s.number(depth-1), s.number(s.IntN(depth))
		o, err = s.Calculate(op, left.Outcome, right.Outcome)
		r = both(left, right, func(a, b int64) results {
			if b == 0 && op >= template.Divide {
				return just(failure)
			}
			return just(template.Arithmetic(op, a, b))
		})
	}
	if err != nil {
		return s.number(0)
	}
	return sample{o, r}
}

func both(left, right sample, combine func(a, b int64) results) results {
	return left.then(func(a int64) results { return right.then(func(b int64) results { return combine(a, b) }) })
}

func (s *sampler) boolean(depth int) sample {
	kind := s.IntN(7)
	switch {
	case depth == 0 && kind < 4:
		return sample{Sure(Star()), results{0: true, 1: true}}
	case depth == 0 || kind < 2:
		left, right := s.number(depth), s.number(0)
		o, _ := s.Compare(left.Outcome, right.Outcome, s.Less)
		return sample{o, both(left, right, func(a, b int64) results { return truth(a < b) })}
	}
	first, second := s.boolean(depth-1), s.boolean(depth-1)
	switch kind {
	case 2:
		cond := s.boolean(depth - 1)
		return sample{s.Pick(cond.Outcome, first.Outcome, second.Outcome), cond.then(func(c int64) results { return []results{second.results, first.results}[c] })}
	case 3:
		return sample{s.Negated(s.Choose(first.Outcome, second.Outcome)), both(first, second, func(a, b int64) results {
			return []results{{0: true, 1: true}, just(1), just(0), just(0)}[2*a+b]
		})}
	}
	op, operands, r := template.And+template.Op(kind-4), []Operand{{Outcome: first.Outcome}}, first.results
	for _, next := range []sample{second, s.boolean(0), s.boolean(depth - 1)} {
		lazy := op != template.Xor && s.IntN(3) > 0
		operands = append(operands, Operand{next.Outcome, lazy})
		r = r.then(func(a int64) results {
			if lazy && (a == 1) == (op == template.Or) {
				return just(a)
			}
			return next.then(func(b int64) results { return just([]int64{a & b, a | b, a ^ b}[op-template.And]) })
		})
	}
	return sample{s.Chain(op, operands), r}
}

func TestOutcomesHaveJustTheResultsOfEveryChoice(t *testing.T) {
	cell := template.Variable{Type: &template.Type{Kind: template.Int, Range: template.Range{Min: -1, Max: 2}}, Length: 2}
	m := machine.Machine{Template: &template.Template{Vars: []template.Variable{cell, cell}, NumShared: 2}}
	random := rand.New(rand.NewPCG(3, 3))
	for round := range 3_000 {
		s := sampler{NewBuilder(m.Template), random, []template.Value{template.Value(random.IntN(4) - 1), template.Value(random.IntN(4) - 1)}}
		can := func(e *Expr, value bool) bool {
			return m.Eval(e, &machine.State{Shared: s.state}, machine.Nobody, machine.Nobody).Has(value)
		}
		got := results{}
		var drawn sample
		if round%2 == 0 {
			drawn = s.boolean(1 + round%3)
			got[0], got[1] = can(drawn.Value, false), can(drawn.Value, true)
		} else {
			drawn = s.number(1 + round%3)
			stored := s.Stored(drawn.Outcome).Value
			for value := range template.Value(600) {
				if drawn.results[int64(value-300)] || value > 290 && value < 310 {
					got[int64(value-300)] = can(s.canBe(stored, template.Constant(value-300)), true)
				}
			}
		}
		if !can(drawn.Passable(), true) {
			clear(got)
		}
		for _, fault := range drawn.Faults {
			got[failure] = got[failure] || can(fault.When, true)
		}
		maps.DeleteFunc(got, func(_ int64, possible bool) bool { return !possible })
		if !maps.Equal(got, drawn.results) {
			t.Fatalf("round %d: got %v, want %v", round, got, drawn.results)
		}
	}
}
