package exhaust

import (
	"flag"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bboom/cabs/internal/cegar/simulate"
	"bboom/cabs/internal/dev/cgen"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/deadlock"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/races"
	"bboom/cabs/internal/run/concrete"
)

var (
	programs = flag.Uint64("programs", 16, "how many programs of each kind to generate")
	first    = flag.Uint64("first", 0, "the first seed")
)

const enough Work = 1_000_000

func search(t testing.TB, g *flow.Graph, threads int, rounds uint64) *Search {
	s := New(g, Limits{Threads: threads, Bytes: 1 << 28, ExactRounds: rounds})
	s.Run(t.Context(), enough)
	if s.Status == Fails && s.Exact() && simulate.Path(g, s.Failure).Feasible(smt.Builtin(t.Context())) != smt.Sat {
		t.Error("a failure that is called exact is not real")
	}
	return s
}

func reduced(t testing.TB, p *ir.Program) *flow.Graph {
	return flow.Reduced(p, smt.Builtin(t.Context()))
}

// compareObservations finds every number that main can observe, and has the plain search look for any other.
// That shows a lost interleaving even where it would not change the verdict on one assertion.
func compareObservations(t *testing.T, generate func(seed uint64) string, threads int, rounds uint64) {
	var compared, ruledOut, widened uint64
	for seed := *first; seed < *first+*programs; seed++ {
		source := generate(seed)
		p := fixture.Load(t, source, cfront.Options{})
		g := flow.Plain(p, smt.Builtin(t.Context()))
		target := p.Vars[slices.IndexFunc(p.Vars, func(v *ir.Var) bool { return v.Label == "target" })]
		if g.Var(target.Term) == nil {
			continue
		}
		var impossible uint64
		var rule func(from, to int)
		rule = func(from, to int) {
			numbers := uint64(1)<<to - uint64(1)<<from
			target.Init = term.Const(32, numbers)
			if seed%4 < 3 {
				g.Var(target.Term).Init = target.Init
			} else { // its steps do more at once, but it has the number built in
				g = reduced(t, p)
			}
			switch s := search(t, g, threads, rounds); {
			case s.Status == Safe:
				impossible |= numbers
				widened += uint64(s.rounds.Sign())
			case s.Status == Fails && to-from > 1:
				rule(from, from+(to-from)/3)
				rule(from+(to-from)/3, to-(to-from)/3)
				rule(to-(to-from)/3, to)
			}
		}
		rule(0, observations)
		target.Init = term.Const(32, impossible)
		truth := concrete.Explore(p, concrete.Limits{Threads: threads - 1, States: 30_000})
		if truth.Failure != nil || t.Failed() {
			t.Fatalf("seed %d: wrongly safe for some of %b, or unsafe:\n%s", seed, impossible, source)
		}
		if truth.Exhaustive {
			compared++
		}
		ruledOut += min(1, impossible)
	}
	t.Logf("%d compared in full, %d with something ruled out, %d proofs after widening", compared, ruledOut, widened)
	if min(compared, ruledOut) < *programs/2 {
		t.Error("too few")
	}
}

func TestNoInterleavingIsLost(t *testing.T) { compareObservations(t, denseProgram, 3, 2) }

func TestWideningLosesNoRound(t *testing.T) { compareObservations(t, countingProgram, 2, 2) }

// compareVerdicts checks programs for races by ghosts, which the plain search finds by their definition.
func compareVerdicts(t *testing.T, generate func(seed uint64) (string, cfront.Checks)) {
	verdicts := map[Status]uint64{}
	for seed := *first; seed < *first+*programs; seed++ {
		source, checks := generate(seed)
		p, err := cfront.Load("test.c", []byte(source), cfront.Options{Checks: checks})
		if err != nil { // a mutation need not compile
			continue
		}
		p = deadlock.Instrument(t.Context(), p)
		checked, err := races.Instrument(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		got, truth := search(t, reduced(t, checked), 3, 4), concrete.Explore(p, concrete.Limits{Threads: 2, States: 10_000})
		if got.Status == Safe && truth.Failure != nil || got.Status == Fails && got.Exact() && truth.Failure == nil && truth.Exhaustive || t.Failed() {
			t.Fatalf("seed %d: wrongly %v:\n%s", seed, got.Status, source)
		}
		verdicts[got.Status]++
	}
	t.Log(verdicts)
	if min(verdicts[Safe], verdicts[Fails]) < *programs/12 {
		t.Error("too few verdicts of each kind")
	}
}

func TestIdiomsAgreeWithThePlainSearch(t *testing.T) {
	compareVerdicts(t, func(seed uint64) (string, cfront.Checks) {
		return cgen.Idiomatic(seed), cfront.Checks{Races: seed%2 == 0, Deadlock: seed%3 == 0, Memory: true}
	})
}

func TestNoRaceIsLost(t *testing.T) {
	compareVerdicts(t, func(seed uint64) (string, cfront.Checks) {
		source := regexp.MustCompile(`\by\b`).ReplaceAllString(denseProgram(2*seed+1), "z") // the one variable that is not atomic
		return fixture.Prelude + "#define SHARED atomic_int\n" + strings.Replace(source, "x, z, a", "x, a", 1), cfront.Checks{Races: true}
	})
}

// Each program is safe as it stands, in few states, and fails if it is compiled with BUG.
func TestEachReductionProvesItsKind(t *testing.T) {
	for name, c := range map[string]struct {
		source          string
		threads, states int
	}{
		"data that is any": {`int q[300], copy[300], full; THREAD(f) { for (int i = 0; i < 300; i++) q[i] = copy[i] = ANY; q[299] += BUG; full = 1; return 0; }
			int main(void) { START(t, f); assume(full); for (int i = 0; i < 300; i++) assert(q[i] == copy[i]); }`, 2, 10},
		"one value in billions":     {`int x; THREAD(f) { x = ANY; return 0; } int main(void) { START(t, f); assert(x * 14 != 123456789 + BUG); }`, 2, 10},
		"memory that was never set": {`int main(void) { int a[9], i = ANY, j = ANY; assume(0 <= i && i < 9 && (BUG ? j == 3 : j == i)); assert(a[i] == a[j]); }`, 1, 10},
		"a lock for each cell": {`int lock[2], cell[2], done; THREAD(f) { for (int i = 0; i < 20; i++) { int c = i & 1; LOCK(lock[BUG && i == 19 ? 0 : c]);
			int v = cell[c]; cell[c] = v + 1; lock[BUG && i == 19 ? 0 : c] = 0; } ATOMIC(done++); return 0; }
			int main(void) { START(s, f); START(t, f); assume(done == 2); assert(cell[1] == 20); }`, 3, 300},
		"cells of their own": {`int a[600]; THREAD(f) { for (int i = 0; i < 100; i++) a[100 * (long)arg + i + (BUG && !arg && i == 99)]++; return 0; }
			int main(void) { pthread_t t[5]; for (long i = 0; i < 5; i++) pthread_create(&t[i], 0, f, (void *)i);
			for (int i = 0; i < 5; i++) pthread_join(t[i], 0); for (int i = 0; i < 500; i++) assert(a[i] == 1); }`, 6, 200},
		"a cell that may be any": {`int a[999]; THREAD(f) { assert(!a[7]); return 0; }
			int main(void) { int i = ANY; assume(0 <= i && i < 999 && (BUG || i != 7)); START(t, f); a[i] = 1; a[i] = 0; }`, 2, 30},
		"a lock that is chosen under another": {`int lock[2], which, inside; THREAD(f) { ATOMIC(assume(!lock[which]); assert(!inside)); return 0; }
			int main(void) { START(t, f); LOCK(lock[0]); which = BUG; inside = 1; inside = 0; which = 0; lock[0] = 0; }`, 2, 30},
		"a very long atomic section": {`int x; THREAD(f) { unsigned y = 0; ATOMIC(for (int i = 0; i < 140000; i++) y = 3 * y + 1; for (int i = 0; i < 9; i++) y = 3 * y + 1; assert(x != 2 || !y)); return 0; }
			int main(void) { START(t, f); x = 1 + BUG; x = 0; }`, 2, 30},
		"what the round before has left": {`int b[1 << 20]; int main(void) { int n = ANY; assume(n < 1 << 20);
			for (int i = 0; i < n; i++) { if (BUG && i > 9) assert(!b[i - 1] || b[i]); b[i] = 1; } assert(n < 1 || b[n - 1]); }`, 1, 30},
		"a race with main": {`int x; pthread_mutex_t lock; THREAD(f) { for (int i = 0; i < 9; i++) { pthread_mutex_lock(&lock); x++; pthread_mutex_unlock(&lock); } return 0; }
			int main(void) { START(s, f); START(t, f); pthread_join(s, 0); if (!BUG) pthread_join(t, 0); return x; }`, 3, 150},
		"sleepers": {`int turn; pthread_mutex_t m; pthread_cond_t c; THREAD(f) { for (int i = 0; i < 9; i++) { pthread_mutex_lock(&m);
			while (turn % 5 != (long)arg) { pthread_cond_wait(&c, &m); if (BUG && i == 8) break; } assert(turn++ == 5 * i + (long)arg); pthread_mutex_unlock(&m); } return 0; }
			int main(void) { pthread_t t; for (long i = 0; i < 5; i++) pthread_create(&t, 0, f, (void *)i); }`, 6, 300},
		"threads that are alike": {`atomic_int x; THREAD(f) { x++; x++; assert(x <= 24 - BUG); return 0; } MANY(f)`, 13, 3000},
		"a count of threads that is any": {`atomic_int alive; int data; THREAD(f) { assert(!data); alive--; return 0; }
			int main(void) { int n = ANY; for (int i = 0; i < n; i++) { alive++; START(t, f); } assume(alive == BUG); data = 1; }`, 4, 500},
		"threads started from the top": {`int data; pthread_t t[1 << 30]; THREAD(f) { if (arg == 0) assert(!data); return 0; }
			int main(void) { int n = ANY; assume(n > 1 && n < 1 << 30); for (int i = n - 1; i >= 0; i--) pthread_create(&t[i], 0, f, (void *)(long)i);
			pthread_join(t[BUG], 0); data = 1; }`, 4, 500},
	} {
		t.Run(name, func(t *testing.T) {
			run := func(bug string) *Search {
				options := cfront.Options{Checks: cfront.Checks{Races: strings.Contains(name, "race")}}
				p, err := races.Instrument(t.Context(), fixture.Load(t, "#define BUG "+bug+"\n"+c.source, options))
				if err != nil {
					t.Fatal(err)
				}
				s := New(reduced(t, p), Limits{Threads: c.threads, Bytes: 1 << 28, ExactRounds: 5})
				s.Run(t.Context(), 5*enough)
				return s
			}
			if s := run("0"); s.Status != Safe || s.States > c.states {
				t.Errorf("status %v after %d states", s.Status, s.States)
			}
			if s := run("1"); s.Status != Fails {
				t.Errorf("status %v with the bug", s.Status)
			}
		})
	}
}

const fibonacci = `int i = 1, j = 1; THREAD(f) { for (int k = 0; k < 7; k++) ATOMIC(i += j); return 0; }
	THREAD(g) { for (int k = 0; k < 7; k++) ATOMIC(j += i); return 0; } int main(void) { START(s, f); START(t, g); assert(i + j < 99999); }`

func TestASearchKeepsToItsLimits(t *testing.T) {
	g := reduced(t, fixture.Load(t, fibonacci, cfront.Options{}))
	s := New(g, Limits{Threads: 3, Bytes: 1 << 20})
	s.Run(t.Context(), 100)
	if s.Status != Unfinished {
		t.Errorf("status %v after little work", s.Status)
	}
	s.Run(t.Context(), math.MaxInt32)
	if s.Status != GaveUp {
		t.Errorf("status %v with little memory", s.Status)
	}
	s = New(g, Limits{Threads: 3, Bytes: 1 << 30})
	s.Run(fixture.EndAfter(t, 50), math.MaxInt32)
	if s.Status != GaveUp {
		t.Errorf("status %v with little time", s.Status)
	}
}

func BenchmarkStates(b *testing.B) {
	g, states := reduced(b, fixture.Load(b, fibonacci, cfront.Options{})), 0
	for b.Loop() {
		s := New(g, Limits{Threads: 3, Bytes: 1 << 30})
		s.Run(b.Context(), math.MaxInt32)
		states += s.States
	}
	b.ReportMetric(float64(states)/b.Elapsed().Seconds(), "states/s")
}
