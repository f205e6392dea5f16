package census

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"bboom/cabs/internal/logic/linear"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// machine runs a model on plain values, and so checks an invariant with neither the solver nor the analysis that found it.
type machine struct {
	*analysis
	random  *rand.Rand
	globals term.Valuation // the locals of followed threads among them
	threads []*runner
	tallies map[*quantity]linear.Rat
}

type runner struct {
	at     *station
	locals term.Valuation // in a crowd
}

func newMachine(a *analysis, seed uint64) *machine {
	m := &machine{analysis: a, random: rand.New(rand.NewPCG(seed, 0)), globals: term.Valuation{}, tallies: map[*quantity]linear.Rat{}}
	m.take(&runner{}, a.start, term.Valuation{})
	return m
}

func (m *machine) view(r *runner) term.Valuation {
	values := maps.Clone(m.globals)
	maps.Copy(values, r.locals)
	return values
}

// advance takes a random step if it finds one, and returns it.
func (m *machine) advance(maxThreads int) *step {
	movers := m.threads[:min(len(m.threads), 1+maxThreads)]
	if i := slices.IndexFunc(movers, func(r *runner) bool { return r.at.Atomic }); i >= 0 {
		movers = movers[i : i+1]
	}
	r := movers[m.random.IntN(len(movers))]
	if len(r.at.steps) == 0 {
		return nil
	}
	s, values := r.at.steps[m.random.IntN(len(r.at.steps))], m.view(r)
	for _, v := range term.Vars(s.edge.Terms()...) {
		if m.graph.Var(v) == nil {
			values[v] = term.Value{Bits: m.random.Uint64N(5) & term.Mask(max(1, v.Width()))}
		}
	}
	if !values.Holds(term.And(s.guard...)) {
		return nil
	}
	if s.to != nil {
		m.take(r, s, values)
	}
	return s
}

func (m *machine) take(r *runner, s *step, values term.Valuation) {
	assign := func(r *runner, assigns []ir.Assign) {
		for _, a := range assigns {
			if r.at != nil && !r.at.role.followed && r.at.role.names[a.Var] {
				r.locals[a.Var] = values.Eval(a.Value)
			} else {
				m.globals[a.Var] = values.Eval(a.Value)
			}
		}
	}
	assign(r, s.assigns)
	r.at = s.to
	if s.child != nil {
		m.threads = append(m.threads, &runner{s.child, term.Valuation{}})
		assign(m.threads[len(m.threads)-1], s.birth)
	}
	for _, t := range s.tallies {
		if t.resets {
			delete(m.tallies, t.tally)
		}
		m.tallies[t.tally] = m.tallies[t.tally].Add(t.change)
	}
}

func valueOf(q *quantity, values term.Valuation) linear.Rat {
	value := linear.Number(term.Const(q.place.Width(), values.Eval(q.place).Bits), q.signed())
	switch q.part {
	case quotient:
		return value.Div(q.divisor).Floor()
	case remainder:
		return value.Sub(value.Div(q.divisor).Floor().Mul(q.divisor))
	}
	return value
}

// breach says which part of the invariant the state lies outside, if any.
func (m *machine) breach() string {
	at, numbers := make([]*station, len(m.followed)), maps.Clone(m.tallies)
	var crowd []*runner
	for _, r := range m.threads {
		if id := r.at.role.identity; id != nil && !r.at.ended && m.view(r).Eval(term.Select(m.ended, id)).Bits != 0 {
			return "a running thread is marked as ended"
		}
		if r.at.role.followed {
			at[slices.Index(m.followed, r.at.role)] = r.at
			continue
		}
		crowd, numbers[r.at.count] = append(crowd, r), numbers[r.at.count].Add(one)
		for _, s := range m.sums {
			if r.at.has(s.local) {
				numbers[s.total] = numbers[s.total].Add(valueOf(s.local, r.locals))
			}
		}
	}
	i := slices.IndexFunc(m.phases, func(p *phase) bool { return slices.Equal(p.at, at) && m.globals.Holds(term.And(p.truths...)) })
	if i < 0 || !contains(m.phases[i].whole, numbers, m.globals) {
		return "the whole"
	}
	for j, r := range crowd {
		if !r.at.silent() && !contains(m.phases[i].each[r.at], numbers, m.view(r)) {
			return fmt.Sprint("a thread at station ", r.at.number)
		}
		for _, other := range crowd[:j] {
			for _, claim := range m.distinct(r.at, other.at) {
				if valueOf(claim[0].quantity, m.view(r)).Cmp(valueOf(claim[1].quantity, m.view(other))) == 0 {
					return fmt.Sprint("the claim that ", claim[0].place, " differs from another's ", claim[1].place)
				}
			}
		}
	}
	for array, contents := range m.contents {
		for _, bits := range append(slices.Collect(maps.Values(m.globals[array].Cells)), m.globals[array].Bits) {
			if !contents.rows[0].Within.Has(linear.Number(term.Const(array.Width(), bits), array.Signed())) {
				return fmt.Sprint("the contents of ", array)
			}
		}
	}
	return ""
}

func contains(s *shape, numbers map[*quantity]linear.Rat, values term.Valuation) bool {
	if !s.occupied() {
		return false
	}
	point := make([]linear.Rat, len(s.quantities))
	for i, q := range s.quantities {
		point[i] = numbers[q]
		if q.place != nil {
			point[i] = valueOf(q, values)
		}
	}
	return !slices.ContainsFunc(s.equations, func(e linear.Form) bool { return e.Eval(point).Sign() != 0 }) &&
		!slices.ContainsFunc(s.rows, func(r row) bool {
			value := r.Eval(point)
			return !r.Within.Has(value) || r.NonZero && value.Sign() == 0
		})
}
