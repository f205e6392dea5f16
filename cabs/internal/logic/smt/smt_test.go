package smt

import (
	"context"
	"errors"
	"slices"
	"testing"

	"bboom/cabs/internal/dev/termtest"
	"bboom/cabs/internal/logic/term"
	"bboom/internal/dev/testenv"
)

func start(t *testing.T, p Program) *Solver {
	t.Helper()
	testenv.Tool(t, p.name)
	s, err := p.Start(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func TestBuiltinAgreesWithOutsideSolvers(t *testing.T) {
	for _, p := range []Program{Z3, CVC5} {
		t.Run(p.name, func(t *testing.T) {
			ours, theirs := Builtin(t.Context()), start(t, p)
			seen := map[Status]int{}
			for seed := range uint64(200) {
				g := termtest.New(seed)
				var conditions []*term.Term
				for range 3 {
					c, _ := g.Condition(1)
					conditions = append(conditions, c)
				}
				// Fixing most variables keeps 64-bit products easy.
				facts := g.Facts(conditions...)
				conditions = append(conditions, facts[len(facts)/3:]...)
				a, b := checked(t, ours, conditions), checked(t, theirs, conditions)
				if a != b && a != Unknown && b != Unknown {
					t.Fatalf("seed %d: %v against %v on %v", seed, a, b, conditions)
				}
				seen[min(a, b)]++
			}
			if seen[Sat] < 20 || seen[Unsat] < 20 {
				t.Errorf("too few answers were compared: %v", seen)
			}
		})
	}
}

// checked asks a question and checks the evidence for the answer.
func checked(t *testing.T, s *Solver, conditions []*term.Term) Status {
	t.Helper()
	s.Forget()
	result := s.Check(Brief, conditions...)
	switch {
	case s.Err() != nil:
		t.Fatal(s.Err())
	case result.Status == Sat && !result.Model.Holds(term.And(conditions...)):
		t.Fatalf("%v is no model of %v", result.Model, conditions)
	case result.Status == Unsat && s.Check(Brief, result.Core...).Status == Sat:
		t.Fatalf("%v is no core of %v", result.Core, conditions)
	}
	return result.Status
}

func TestMinimisePrefersEarlyConditions(t *testing.T) {
	x := term.Var("x", term.Bits(8), false)
	is := func(v uint64) *term.Term { return term.Eq(x, term.Const(8, v)) }
	got := Builtin(t.Context()).Minimise([]*term.Term{is(1)}, []*term.Term{term.Not(is(5)), is(2), is(3)})
	if !slices.Equal(got, []*term.Term{is(2)}) {
		t.Errorf("got %v", got)
	}
}

func TestAFailedSolverProvesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s := Builtin(ctx)
	cancel()
	if s.Refutes(term.False) || !errors.Is(s.Err(), context.Canceled) {
		t.Errorf("after cancelling: %v", s.Err())
	}
	if _, err := (Program{name: "no-such-solver"}).Start(t.Context()); err == nil {
		t.Error("a missing solver started")
	}
	dying := start(t, Z3)
	dying.Close()
	if p := term.Var("p", term.Bool, false); dying.Refutes(p, term.Not(p)) || dying.Err() == nil {
		t.Error("a dead solver answered")
	}
}
