package sat

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func bruteForce(vars int, clauses [][]Lit, units []Lit) bool {
	for row := range 1 << vars {
		holds := func(l Lit) bool { return (row>>l.variable()&1 == 1) != l.Negated() }
		fails := func(c []Lit) bool { return !slices.ContainsFunc(c, holds) }
		if !slices.ContainsFunc(clauses, fails) && !slices.ContainsFunc(units, func(l Lit) bool { return !holds(l) }) {
			return true
		}
	}
	return false
}

func TestAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 600 {
		var s Solver
		vars := 1 + random.IntN(10)
		for range vars {
			s.NewLit()
		}
		some := func(n int) (lits []Lit) {
			for range n {
				lits = append(lits, Lit(random.IntN(2*vars)))
			}
			return lits
		}
		var clauses [][]Lit
		var assumed []Lit
		for range 8 * vars {
			if random.IntN(2) == 0 {
				clauses = append(clauses, some(2+random.IntN(3)))
				s.Add(clauses[len(clauses)-1]...)
			}
			assumed = append(assumed[:random.IntN(len(assumed)+1)], some(random.IntN(4))...)
			got, err := s.Solve(t.Context(), assumed...)
			if want := bruteForce(vars, clauses, assumed); err != nil || got != want {
				t.Fatalf("round %d: got %v, %v; want %v", round, got, err, want)
			}
			checkWitness(t, &s, got, vars, clauses, assumed)
		}
	}
}

func checkWitness(t *testing.T, s *Solver, satisfiable bool, vars int, clauses [][]Lit, assumed []Lit) {
	t.Helper()
	if !satisfiable {
		foreign := func(l Lit) bool { return !slices.Contains(assumed, l) }
		if slices.ContainsFunc(s.Core(), foreign) || bruteForce(vars, clauses, s.Core()) {
			t.Fatalf("%v is no core of %v", s.Core(), assumed)
		}
		return
	}
	for _, c := range clauses {
		if !slices.ContainsFunc(c, s.Value) {
			t.Fatalf("the model breaks %v", c)
		}
	}
	if slices.ContainsFunc(assumed, func(l Lit) bool { return !s.Value(l) }) {
		t.Fatalf("the model breaks one of %v", assumed)
	}
}

func pigeons(birds, holes int) *Solver {
	s := new(Solver)
	sits := make([][]Lit, birds)
	for b := range sits {
		for h := range holes {
			sits[b] = append(sits[b], s.NewLit())
			for other := range b {
				s.Add(sits[b][h].Not(), sits[other][h].Not())
			}
		}
		s.Add(sits[b]...)
	}
	return s
}

func TestPigeonholesOutlastClauseDeletion(t *testing.T) {
	s := pigeons(9, 8)
	if got, err := s.Solve(t.Context()); got || err != nil || s.conflicts < 2*firstReduction {
		t.Errorf("9 in 8: %v, %v after %d conflicts", got, err, s.conflicts)
	}
	if got, err := pigeons(9, 9).Solve(t.Context()); !got || err != nil {
		t.Errorf("9 in 9: %v, %v", got, err)
	}
}

func TestStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := pigeons(16, 15).Solve(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestGivesUpAtItsBudgetAndCanGoOn(t *testing.T) {
	s := pigeons(8, 7)
	s.Budget = 10
	if _, err := s.Solve(t.Context()); !errors.Is(err, ErrBudget) {
		t.Errorf("got %v", err)
	}
	s.Budget = 0
	if got, err := s.Solve(t.Context()); got || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
}
