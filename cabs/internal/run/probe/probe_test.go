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

func TestHuntsFindRealFailures(t *testing.T) {
	for name, c := range map[string]struct {
		source  string
		threads int
	}{
		"deep":  {`int x; THREAD(f) { for (;;) assert(++x < 500); } MANY(f)`, 2},
		"crowd": {`atomic_int x; THREAD(f) { x++; assert(x < 30); x--; return 0; } MANY(f)`, 48},
		"one thread stands still for long": {`atomic_int x, y; THREAD(f) { int seen = x; assert(y - seen < 300); return 0; }
			int main(void) { START(t, f); for (int i = 0; i < 400; i++) x = y = i; }`, 2},
	} {
		g := graph(t, c.source)
		failure := NewWalker(g).Hunt(t.Context(), c.threads, 200_000)
		if failure == nil || simulate.Path(g, failure).Feasible(smt.Builtin(t.Context())) != smt.Sat {
			t.Errorf("%s: no real failure in %d moves", name, len(failure))
		}
	}
}
