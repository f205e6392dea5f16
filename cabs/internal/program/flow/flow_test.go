package flow_test

import (
	"flag"
	"testing"

	"bboom/cabs/internal/dev/cgen"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
	"bboom/cabs/internal/run/exhaust"
)

var programs = flag.Uint64("programs", 40, "how many programs to generate")

func search(t *testing.T, g *flow.Graph, threads int) *exhaust.Search {
	s := exhaust.New(g, exhaust.Limits{Threads: threads, Bytes: 16 << 20, ExactRounds: 8})
	s.Run(t.Context(), 300_000)
	return s
}

// agree compares every form of a program with the interpreter, and reports whether that had an answer.
func agree(t *testing.T, p *ir.Program, threads int) (fails, known bool) {
	t.Helper()
	truth := concrete.Explore(p, concrete.Limits{Threads: threads, States: 20_000})
	fails = truth.Failure != nil
	if !fails && !truth.Exhaustive {
		return false, false
	}
	solver := smt.Builtin(t.Context())
	reduced := flow.Reduced(p, solver)
	unfolded, _ := reduced.Unfold(threads+1, nil)
	for name, g := range map[string]*flow.Graph{
		"reduced": reduced, "clone": reduced.Clone(), "unfolded": unfolded, "literal": flow.Literal(p, solver), "plain": flow.Plain(p, solver),
	} {
		if s := search(t, g, threads+1); s.Status == exhaust.Fails && s.Exact() && !fails || s.Status == exhaust.Safe && fails {
			t.Fatalf("with %d threads the program fails: %v, but its %s form does not agree", threads, fails, name)
		}
	}
	return fails, true
}

func TestEveryFormFailsWhenTheProgramDoes(t *testing.T) {
	t.Run("scalars", func(t *testing.T) { compareForms(t, cgen.Concurrent, *programs) })
	t.Run("arrays", func(t *testing.T) { compareForms(t, cgen.Indexed, *programs/2) })
}

func compareForms(t *testing.T, generate func(seed uint64) string, programs uint64) {
	answers := map[bool]uint64{}
	for seed := range programs {
		source := generate(seed)
		ok := t.Run("", func(t *testing.T) {
			p := fixture.Lower(t, source, cfront.Options{AtomicStatements: seed%3 == 0})
			if fails, known := agree(t, p, 1+int(seed%2)); known {
				answers[fails]++
			}
		})
		if !ok {
			t.Fatalf("seed %d:\n%s", seed, source)
		}
	}
	if answers[true] < programs/20 || answers[false] < programs/20 {
		t.Errorf("too few answers of each kind: %v", answers)
	}
}

// Each of these fails only at a switch of threads that a careless merge would lose.
func TestMergingKeepsTheSwitchesThatMatter(t *testing.T) {
	const pair = ` int main(void) { START(a, f); START(b, g); }`
	for name, source := range map[string]string{
		"a write, then stuck": `int x; THREAD(f) { int l = ANY; x = l; assume(l != 1); return 0; } THREAD(g) { assert(x != 1); return 0; }`,
		"a read without the lock": `int m, x; THREAD(f) { LOCK(m); x = 1; x = 0; m = 0; return 0; }
			THREAD(g) { assert(!x); return 0; }`,
		"a write without the lock": `int m, x; THREAD(f) { LOCK(m); x = 1; assert(x); m = 0; return 0; } THREAD(g) { x = 0; return 0; }`,
		"different locks": `int m, k, x; THREAD(f) { LOCK(m); x = 1; x = 0; m = 0; return 0; }
			THREAD(g) { LOCK(k); assert(!x); k = 0; return 0; }`,
		"a lock freed by another": `int m, x; THREAD(f) { LOCK(m); x = 1; x = 0; m = 0; return 0; }
			THREAD(g) { m = 0; LOCK(m); assert(!x); m = 0; return 0; }`,
		"a lock seen taken": `int m; THREAD(f) { LOCK(m); m = 0; return 0; } THREAD(g) { assert(!m); return 0; }`,
		"a lock on one path only": `int m, x; THREAD(f) { _Bool l = ANY; if (l) LOCK(m); x = 1; x = 0; if (l) m = 0; return 0; }
			THREAD(g) { LOCK(m); assert(!x); m = 0; return 0; }`,
		"between two sections": `int m, x; THREAD(f) { LOCK(m); x = 1; m = 0; LOCK(m); x = 0; m = 0; return 0; }
			THREAD(g) { LOCK(m); assert(!x); m = 0; return 0; }`,
		"one input read twice": `int x, y; THREAD(f) { for (int i = 0; i < 2; i++) { y = x; x = (_Bool)ANY; } assert(x == y); return 0; }
			THREAD(g) { return 0; }`,
	} {
		t.Run(name, func(t *testing.T) {
			p := fixture.Load(t, source+pair, cfront.Options{})
			if search(t, flow.Reduced(p, smt.Builtin(t.Context())), 3).Status != exhaust.Fails {
				t.Error("the failure was lost")
			}
		})
	}
}

func TestAChildDoesNotHoldItsParentsLock(t *testing.T) {
	p := fixture.Load(t, `int m, x; THREAD(f) { assert(!x); return 0; } int main(void) { LOCK(m); START(a, f); x = 1; x = 0; m = 0; }`, cfront.Options{})
	if fails, _ := agree(t, p, 1); !fails {
		t.Error("the program should fail")
	}
}

func TestACriticalSectionBecomesOneStep(t *testing.T) {
	p := fixture.Load(t, `pthread_mutex_t m; int x, y, noise;
		void f(void) { pthread_mutex_lock(&m); x++; if (x & 1) noise++; y++; assert(x == y); pthread_mutex_unlock(&m); }`,
		cfront.Options{Entry: "f"})
	g := flow.Reduced(p, smt.Builtin(t.Context()))
	if edges := g.Edges(); len(edges) != 2 || len(g.Locations) != 2 {
		t.Errorf("%d edges and %d locations, want the section and its failure", len(edges), len(g.Locations))
	}
}
