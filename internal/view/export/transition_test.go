package export

import (
	"maps"
	"math/rand/v2"
	"testing"

	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/dev/progen"
	"bboom/lang"
)

func parse(t *testing.T, source string) *template.Template {
	t.Helper()
	program, err := lang.Parse("p.bp", []byte(source))
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return template.Of(program)
}

// anywhere returns a generated program in which all threads start, and its transitions.
func anywhere(t *testing.T, seed progen.Seed) (*template.Template, [][]*transition) {
	program := *parse(t, progen.Program(seed))
	program.OneStarts = false
	byStatement, err := newTranslator(&program, 3, report.CheckSafety).transitions()
	if err != nil {
		t.Fatal(err)
	}
	return &program, byStatement
}

// successors runs a transition for thread 0.
func successors(t *testing.T, m machine.Machine, tr *transition, s *machine.State) (found map[string]bool, fails bool) {
	r, found := run{Template: m.Template, t: t, state: s}, map[string]bool{}
	for _, next := range r.take(tr) {
		found[values(next.state, len(s.Threads))] = true
	}
	return found, r.holds(tr.fails())
}

// randomState has up to three threads, the first of them at a given statement.
func randomState(random *rand.Rand, t *template.Template, at template.PC) (machine.Machine, *machine.State) {
	m := machine.Machine{Template: t, Threads: lang.Threads(1 + random.IntN(3))}
	s := m.Start(nil)
	for _, row := range append([]machine.Thread{{Locals: s.Shared}}, s.Threads...) {
		for i := range row.Locals {
			row.Locals[i] = template.Truth(random.IntN(2) == 0)
		}
	}
	s.Threads[0].PC = at
	return m, s
}

func TestTransitionsAreTheMachinesMoves(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for seed := range progen.Seed(1500) {
		program, byStatement := anywhere(t, seed)
		for _, statement := range byStatement {
			for successor, tr := range statement {
				m, s := randomState(random, program, tr.from)
				want := map[string]bool{}
				(&machine.Enumerator{Machine: m}).Successors(s, 0, func(next *machine.State, taken machine.Way) {
					if taken.Successor == successor {
						want[values(next, len(s.Threads))] = true
					}
				})
				if got, fails := successors(t, m, tr, s); fails != m.Fails(s, 0) || !fails && !maps.Equal(got, want) {
					t.Fatalf("seed %d, %s, from %v: got %v, want %v", seed, tr.Text, s, got, want)
				}
			}
		}
	}
}
