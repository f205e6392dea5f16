package step

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"bboom/explicit/internal/flow"
	"bboom/explicit/internal/packed"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/dev/oracle"
	"bboom/internal/dev/progen"
	"bboom/lang"
)

func TestStepsAndPropertiesAgreeWithTheMachine(t *testing.T) {
	compared := 0
	for seed := range uint64(300) {
		for _, source := range []string{oracle.Generate(oracle.Seed(seed)).String(), progen.Program(progen.Seed(seed))} {
			program, err := lang.Parse("f.bp", []byte(source))
			if err != nil {
				t.Fatalf("%v\n%s", err, source)
			}
			m := machine.Machine{Template: template.Of(program)}
			m.Threads, _ = m.Asked(3)
			m.Division = m.EvenDivision(m.Threads)
			x, release := New(t.Context(), packed.NewLayout(m, flow.Analyse(m.Template), false))
			random, s := rand.New(rand.NewPCG(seed, 1)), m.Start(nil)
			for range 40 {
				successors, err := compare(x, s)
				if err != nil {
					t.Fatalf("seed %d, %+v: %v\n%s", seed, s, err, source)
				}
				if len(successors) == 0 {
					break
				}
				s = successors[random.IntN(len(successors))]
				compared++
			}
			release()
		}
	}
	if compared < 5000 {
		t.Errorf("only %d states were compared", compared)
	}
}

func normal(x *Stepper, s *machine.State) packed.State {
	state := make(packed.State, x.Words)
	x.Normalise(state, s)
	return state
}

// compare checks all that is worked out for a state, and returns its successors.
func compare(x *Stepper, s *machine.State) (successors []*machine.State, err error) {
	state := make(packed.State, x.Words)
	x.Pack(state, s)
	if invariant, _ := x.BrokenInvariant(s); Broken(x.Layout)(state) != (invariant != nil) {
		return nil, fmt.Errorf("the machine finds the broken invariant %v", invariant)
	}
	for thread := range machine.ThreadID(len(s.Threads)) {
		for _, property := range x.Progress {
			for _, e := range []*template.Expr{property.From, property.To} {
				if About(x.Layout, e, thread)(state) != x.Holds(e, s, thread) {
					return nil, fmt.Errorf("thread %d: %s differs", thread, property.Text)
				}
			}
		}
		want, got := map[string]bool{}, map[string]bool{}
		plain := (&machine.Enumerator{Machine: x.Machine}).Steps(s, thread, func(step machine.Step) bool {
			if !step.Fails {
				want[fmt.Sprint(normal(x, step.To))], successors = true, append(successors, step.To)
			}
			return true
		})
		var arrivals []*machine.State
		x.HeedFailures = false
		fast := x.Steps(state, thread, func(next packed.State) {
			var unpacked machine.State
			x.Unpack(&unpacked, next)
			arrivals = append(arrivals, &unpacked)
		})
		for _, next := range arrivals {
			got[fmt.Sprint(normal(x, next))] = true
		}
		x.HeedFailures = true
		fails := x.Steps(state, thread, func(packed.State) {})&Fails != 0
		if !maps.Equal(got, want) || fast.Waits() != plain.Waits() || fails != plain.Fails {
			return nil, fmt.Errorf("thread %d: %v, %04b, fails %t; but the machine has %v, %+v",
				thread, slices.Sorted(maps.Keys(got)), fast, fails, slices.Sorted(maps.Keys(want)), plain)
		}
	}
	return successors, nil
}
