package sparse

import (
	"fmt"
	"testing"

	"bboom/cabs/internal/cegar/simulate"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/run/exhaust"
)

func TestFailuresAreThoseOfTheOriginal(t *testing.T) {
	const source = `int x; THREAD(f) { x += (long)arg; return 0; } THREAD(g) { assert(x != %d); return 0; }
		int main(void) { pthread_t t; for (long i = 1; i <= 50; i++) pthread_create(&t, 0, f, (void *)i); START(u, g); }`
	for sum, threads := range map[int]int{0: 52, 3: 52, 4: 0} { // 4 takes the third thread of the loop
		solver := smt.Builtin(t.Context())
		g := flow.Reduced(fixture.Load(t, fmt.Sprintf(source, sum), cfront.Options{}), solver)
		thinned := New(g)
		s := exhaust.New(thinned.Graph, exhaust.Limits{Threads: 4, Bytes: 1 << 24})
		s.Run(t.Context(), 1<<20)
		path := thinned.Restore(s.Failure)
		if fails := len(path) > 0; fails != (threads > 0) || fails && (path.Threads() != threads || simulate.Path(g, path).Feasible(solver) != smt.Sat) {
			t.Errorf("sum %d: status %v, with %d threads", sum, s.Status, path.Threads())
		}
	}
}

func TestOneLoopNeedsNoThinning(t *testing.T) {
	p := fixture.Load(t, `int x; THREAD(f) { assert(!x++); return 0; } MANY(f)`, cfront.Options{})
	if New(flow.Reduced(p, smt.Builtin(t.Context()))) != nil {
		t.Error("it is thinned")
	}
}
