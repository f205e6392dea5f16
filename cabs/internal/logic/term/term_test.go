package term_test

import (
	"testing"

	"bboom/cabs/internal/dev/termtest"
	"bboom/cabs/internal/logic/term"
)

func TestSimplifiedTermsKeepTheirValues(t *testing.T) {
	for seed := range uint64(30000) {
		g := termtest.New(seed)
		word, value := g.Bits(g.Width(), int(seed%4))
		if got := g.Values.Eval(word).Bits; got != value {
			t.Fatalf("seed %d: %v is %d, want %d, under %v", seed, word, got, value, g.Values)
		}
		condition, holds := g.Condition(int(seed % 3))
		if g.Values.Holds(condition) != holds {
			t.Fatalf("seed %d: %v is not %v under %v", seed, condition, holds, g.Values)
		}
	}
}

func TestSubstitutingAllVariablesLeavesTheValue(t *testing.T) {
	for seed := range uint64(5000) {
		g := termtest.New(seed)
		condition, holds := g.Condition(2)
		constants := map[*term.Term]*term.Term{}
		for v, value := range g.Values {
			constants[v] = term.Filled(v.Sort(), term.Const(v.Width(), value.Bits))
		}
		if got := term.Substitute(condition, constants); got != term.Truth(holds) {
			t.Fatalf("seed %d: %v became %v, want %v", seed, condition, got, holds)
		}
	}
}

func TestNormalForms(t *testing.T) {
	x, y := term.Var("x", term.Bits(32), true), term.Var("y", term.Bits(32), true)
	n := func(v uint64) *term.Term { return term.Const(32, v) }
	for want, built := range map[string]*term.Term{
		"x == y - 1":       term.Eq(term.Add(y, n(1)), term.Add(x, n(2))),
		"x >= 4":           term.Slt(n(3), x),
		"y":                term.Sub(term.Add(x, y), x),
		"(unsigned)x < 10": term.Ult(x, n(10)),
	} {
		if got := built.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if atoms := term.Atoms(term.Or(term.Ne(x, y), term.Not(term.Slt(x, y)))); len(atoms) != 2 {
		t.Errorf("atoms: %v", atoms)
	}
}
