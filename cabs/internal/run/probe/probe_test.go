package probe

import (
	"slices"
	"testing"

	"bboom/cabs/internal/cegar/simulate"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/flow"
	"bboom/internal/base/report"
)

func graph(t *testing.T, source string) *flow.Graph {
	t.Helper()
	return flow.Reduced(fixture.Load(t, source, cfront.Options{}), smt.Builtin(t.Context()))
}

func TestDomainsHoldOnlyWhatIsBounded(t *testing.T) {
	g := graph(t, `atomic_int turn, threads, data; THREAD(f) { threads++; data = ANY; for (;;) { turn = (turn + 1) % 3; assert(turn != threads + data); } } MANY(f)`)
	domains := map[string][]uint64{}
	for v, values := range NewWalker(g).Domains(t.Context(), report.Any) {
		domains[v.Name()] = values
	}
	if !slices.Equal(domains["turn"], []uint64{0, 1, 2}) || domains["threads"] != nil || domains["data"] != nil {
		t.Errorf("got %v", domains)
	}
}

func TestDecide(t *testing.T) {
	for name, c := range map[string]struct {
		source  string
		bound   report.Threads
		safe    bool
		threads int
	}{
		"deep":  {`int x; THREAD(f) { for (;;) assert(++x < 500); } MANY(f)`, report.Any, false, 2},
		"crowd": {`atomic_int x; THREAD(f) { x++; assert(x < 30); x--; return 0; } MANY(f)`, report.Any, false, 31},
		"few":   {`atomic_int x; THREAD(f) { x++; assert(x < 30); x--; return 0; } MANY(f)`, 5, true, 0},
		"narrow input": {`int x; THREAD(f) { x = ANY & 7; return 0; } int main(void) { START(t, f); assert(x * x != 50); }`,
			report.Any, true, 0},
	} {
		t.Run(name, func(t *testing.T) {
			g := graph(t, c.source)
			found := Decide(t.Context(), g, c.bound, 1<<30)
			if found.Safe != c.safe || !c.safe && found.Failure.Threads() < c.threads {
				t.Fatalf("safe: %v, with a failure of %d threads", found.Safe, found.Failure.Threads())
			}
			if !c.safe && simulate.Path(g, found.Failure).Feasible(smt.Builtin(t.Context())) != smt.Sat {
				t.Error("the failure is not real")
			}
		})
	}
}

func TestASearchThatSkipsInputsIsNotComplete(t *testing.T) {
	g := graph(t, `int x; THREAD(f) { x = ANY; return 0; } int main(void) { START(t, f); assert(x * 7 != 123456789); }`)
	if Exhaust(t.Context(), g, 2, 1<<30).Complete {
		t.Error("it is")
	}
}

// Two steps ask the solver the same question, but list their inputs differently.
func TestOutcomesBelongToTheirStep(t *testing.T) {
	g := graph(t, `int a[2], i, x, y; THREAD(f) { for (int k = 0; k < 2; k++) ATOMIC(_Bool b = ANY; if (k) { x = a[i]; y = b; } else y = b); return 0; }
		int main(void) { START(t, f); i = 1; assert(x + y != 1); }`)
	s := newMachine(g, 2).start()
	x := explorer{machine: newMachine(g, 2), solver: smt.Builtin(t.Context()), outcomes: map[string]outcomes{}, maxOutcomes: minOutcomes}
	for _, e := range g.Edges() {
		for _, given := range x.choices(&s, flow.Move{Edge: e}) {
			if len(given) != len(x.inputs[e]) {
				t.Errorf("%d values for the inputs %v", len(given), x.inputs[e])
			}
		}
	}
}
