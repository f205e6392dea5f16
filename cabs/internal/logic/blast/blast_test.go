package blast

import (
	"testing"

	"bboom/cabs/internal/dev/termtest"
	"bboom/cabs/internal/logic/sat"
	"bboom/cabs/internal/logic/term"
)

func TestAgreesWithGoArithmetic(t *testing.T) {
	for seed := range uint64(3000) {
		g := termtest.New(seed)
		word, value := g.Bits(g.Width(), 1+int(seed%2))
		condition, holds := g.Condition(1)
		circuit, solver := New()
		var facts []sat.Lit
		for _, fact := range g.Facts(word, condition) {
			facts = append(facts, circuit.Lit(fact))
		}
		right := circuit.and(circuit.equal(circuit.word(word), constant(word.Width(), value)),
			circuit.Lit(term.Eq(condition, term.Truth(holds))))
		for goal, want := range map[sat.Lit]bool{right: true, right.Not(): false} {
			if got, err := solver.Solve(t.Context(), append(facts, goal)...); got != want || err != nil {
				t.Fatalf("seed %d: %v must be %d and %v must be %v under %v", seed, word, value, condition, holds, g.Values)
			}
		}
	}
}

func TestReadsAtOneIndexAgree(t *testing.T) {
	a := term.Var("a", term.ArrayOf(8), false)
	i, j := term.Var("i", term.Bits(32), false), term.Var("j", term.Bits(32), false)
	differ := term.Ne(term.Select(a, i), term.Select(a, j))
	circuit, solver := New()
	if got, _ := solver.Solve(t.Context(), circuit.Lit(differ), circuit.Lit(term.Eq(i, j))); got {
		t.Error("a[i] != a[j] though i == j")
	}
	if got, _ := solver.Solve(t.Context(), circuit.Lit(differ)); !got || !circuit.Model().Holds(differ) {
		t.Errorf("no model of %v: %v", differ, circuit.Model())
	}
}
