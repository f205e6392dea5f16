package flow_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// The counters have 8 bits, so that runs make them wrap.
func TestAxiomsHoldAlongRandomRuns(t *testing.T) {
	for name, c := range map[string]struct {
		body    string
		threads int
		tickets bool
	}{
		"tickets":             {`ATOMIC(assume(n < 200); l = n++); x = l; assert(x == l);`, 4, true},
		"tickets given back":  {`ATOMIC(assume(n < 200); l = n++); x = l; assert(x == l); n--;`, 4, false},
		"tickets that wrap":   {`ATOMIC(l = n; n += 64); x = l; assert(x == l);`, 6, false},
		"halved tickets":      {`ATOMIC(assume(n < 200); l = n++ / 2); x = l; assert(x == l);`, 4, false},
		"tickets replaced":    {`ATOMIC(assume(n < 200); l = n++); while (x = l, ANY) l = x / 2; assert(x == l);`, 4, true},
		"nested entries":      {`n++; if (ANY) n++; assert(n); n--;`, 3, false},
		"a count that sticks": {`n++; assert(n); n--;`, 600, false},
	} {
		t.Run(name, func(t *testing.T) {
			solver := smt.Builtin(t.Context())
			g := flow.Reduced(fixture.Load(t, "unsigned char n, x; void f(void) { for (;;) { unsigned char l; "+c.body+" } }", fixture.Template()), solver)
			counter := g.Vars[slices.IndexFunc(g.Vars, func(v *flow.Var) bool { return v.Term.Name() == "n" })].Term
			if predicates := g.AddGhosts(counter, c.threads, solver); len(predicates) == 0 || (len(predicates) == 1) != c.tickets {
				t.Fatalf("ghost predicates: %v", predicates)
			}
			walk(t, g, c.threads)
		})
	}
}

func walk(t *testing.T, g *flow.Graph, threads int) {
	t.Helper()
	random, shared := rand.New(rand.NewPCG(7, 8)), term.Valuation{}
	for _, v := range g.Vars {
		shared[v.Term] = shared.Eval(v.Init)
	}
	at, locals := slices.Repeat([]*flow.Location{g.Entry}, threads), slices.Repeat([]term.Valuation{maps.Clone(shared)}, threads)
	view := func(active, passive int) term.Valuation {
		state := maps.Clone(shared)
		for _, v := range g.Vars {
			if !v.Shared {
				state[v.Term], state[flow.Passive(v.Term)] = locals[active][v.Term], locals[passive][v.Term]
			}
		}
		return state
	}
	for range 5000 {
		active := random.IntN(threads)
		state := view(active, (active+1+random.IntN(threads-1))%threads)
		if !state.Holds(term.And(g.Axioms...)) {
			t.Fatalf("%v fail in %v", g.Axioms, state)
		}
		e := at[active].Out[random.IntN(len(at[active].Out))]
		if e.Fails() || !state.Holds(term.And(e.Guard...)) {
			continue
		}
		at[active], locals[active] = e.To, maps.Clone(locals[active])
		for _, a := range e.Assigns {
			locals[active][a.Var], shared[a.Var] = state.Eval(a.Value), state.Eval(a.Value)
		}
	}
}
