package anonymous

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
	"bboom/cabs/internal/run/exhaust"
)

var programs = flag.Uint64("programs", 40, "how many programs to generate")

func search(t *testing.T, p *ir.Program, threads int) *exhaust.Search {
	solver := smt.Builtin(t.Context())
	s := exhaust.New(Threads(flow.Reduced(p, solver), solver), exhaust.Limits{Threads: threads + 1, Bytes: 1 << 28})
	s.Run(t.Context(), 1<<22)
	return s
}

// Main joins threads in any order, some twice and some never, and so may a thread.
func TestNoFailureIsLost(t *testing.T) {
	verdicts := map[exhaust.Status]uint64{}
	for seed := range *programs {
		random := rand.New(rand.NewPCG(seed, 0))
		var joins strings.Builder
		for range 1 + random.IntN(4) {
			fmt.Fprintf(&joins, "pthread_join(t[%d], 0); %s", random.IntN(3), []string{"", "", "go = 1; "}[random.IntN(3)])
		}
		source := fmt.Sprintf(`atomic_int n, go; pthread_t t[3]; THREAD(f) { n++; return 0; } THREAD(g) { %s n++; return 0; }
			int main(void) { for (int i = 0; i < 2; i++) pthread_create(&t[i], 0, f, 0); pthread_create(&t[2], 0, g, 0); %sassert(n != %d); }`,
			[]string{"", "assume(go);", "pthread_join(t[1], 0);"}[random.IntN(3)], &joins, 1+random.IntN(3))
		p := fixture.Load(t, source, cfront.Options{})
		got := search(t, p, 3).Status
		if got == exhaust.Safe && concrete.Explore(p, concrete.Limits{Threads: 3, States: 1 << 20}).Failure != nil {
			t.Fatalf("seed %d: wrongly safe:\n%s", seed, source)
		}
		verdicts[got]++
	}
	if min(verdicts[exhaust.Safe], verdicts[exhaust.Fails]) < *programs/8 {
		t.Errorf("too few verdicts of each kind: %v", verdicts)
	}
}

func TestThreadsOnOneCodeAreAlike(t *testing.T) {
	p := fixture.Load(t, `atomic_int n; THREAD(f) { n++; n++; return 0; } int main(void) { pthread_t t[12];
		for (int i = 0; i < 12; i++) pthread_create(&t[i], 0, f, 0); for (int i = 0; i < 12; i++) pthread_join(t[i], 0); assert(n == 24); }`, cfront.Options{})
	if s := search(t, p, 12); s.Status != exhaust.Safe || s.States > 5000 {
		t.Errorf("status %v after %d states", s.Status, s.States)
	}
}
