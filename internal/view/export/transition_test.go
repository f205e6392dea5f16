package export

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/dev/progen"
	"bboom/lang"
)

type valuation map[template.Ref]bool

func (v valuation) holds(f *formula) bool {
	for _, ref := range variables(f) {
		if v[ref] {
			f = f.with(ref, always)
		} else {
			f = f.with(ref, never)
		}
	}
	return f == always
}

func (v valuation) seeing(m machine.Machine, s *machine.State, thread int, passive bool) valuation {
	v = maps.Clone(v)
	for i, value := range slices.Concat(s.Shared, s.Threads[thread].Locals) {
		v[template.Ref{Var: template.Var(i), Passive: passive && i >= m.NumShared}] = value != 0
	}
	return v
}

// perform returns each way to apply an effect to a thread, and the choices that it made.
func perform(t *testing.T, e effect, v valuation, s *machine.State, thread int) (results []*machine.State, ways []valuation) {
	if !v.holds(e.guard) {
		return nil, nil
	}
	ways = []valuation{v}
	for _, c := range e.choices {
		var longer []valuation
		for _, way := range ways {
			before := len(longer)
			for _, value := range []bool{false, true} {
				next := maps.Clone(way)
				next[c.ref] = value
				if next.holds(c.allowed) {
					longer = append(longer, next)
				}
			}
			if len(longer) == before {
				t.Error("a choice has no value left, so Spin would block in the middle of a step")
			}
		}
		ways = longer
	}
	for _, way := range ways {
		next := s.Clone()
		for _, u := range e.updates {
			if i := int(u.target.Var); i < len(s.Shared) {
				next.Shared[i] = template.Truth(way.holds(u.value))
			} else {
				next.Threads[thread].Locals[i-len(s.Shared)] = template.Truth(way.holds(u.value))
			}
		}
		results = append(results, next)
	}
	return results, ways
}

func values(s *machine.State, threads int) string {
	text := fmt.Sprint(s.Shared)
	for _, thread := range s.Threads[:threads] {
		text += fmt.Sprint(thread.Locals)
	}
	return text
}

// successors runs a transition for thread 0, as both translations do.
func successors(t *testing.T, m machine.Machine, tr *transition, s *machine.State) map[string]bool {
	found := map[string]bool{}
	results, ways := perform(t, tr.active, valuation{}.seeing(m, s, 0, false), s, 0)
	for i, way := range ways {
		states := results[i : i+1]
		if len(s.Threads) == 1 && !way.holds(tr.alone) {
			continue
		}
		for thread := 1; thread < len(s.Threads); thread++ {
			var further []*machine.State
			for _, state := range states {
				next, _ := perform(t, tr.passive, way.seeing(m, s, thread, true), state, thread)
				further = append(further, next...)
			}
			states = further
		}
		for _, state := range states {
			found[values(state, len(s.Threads))] = true
		}
	}
	return found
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

func TestTransitionsAreTheMachinesSteps(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for seed := range progen.Seed(1500) {
		program, err := lang.Parse("p.bp", []byte(progen.Program(seed)))
		if err != nil {
			t.Fatal(err)
		}
		anywhere := *template.Of(program)
		anywhere.OneStarts = false
		byStatement, err := transitions(&anywhere)
		if err != nil {
			t.Fatal(err)
		}
		for _, statement := range byStatement {
			for successor, tr := range statement {
				m, s := randomState(random, &anywhere, tr.from)
				want := map[string]bool{}
				(&machine.Enumerator{Machine: m}).Successors(s, 0, func(next *machine.State, taken machine.Way) {
					if taken.Successor == successor {
						want[values(next, len(s.Threads))] = true
					}
				})
				fails := !valuation{}.seeing(m, s, 0, false).holds(tr.asserted)
				if got := successors(t, m, tr, s); fails != m.Fails(s, 0) || !fails && !maps.Equal(got, want) {
					t.Fatalf("seed %d, %s, from %v: got %v, want %v", seed, tr.Text, s, got, want)
				}
			}
		}
	}
}
