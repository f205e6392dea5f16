package census

import (
	"context"
	"regexp"
	"testing"

	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/program/deadlock"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/races"
	"bboom/internal/base/report"
)

const prelude = `#include <semaphore.h>
#include <stdlib.h>
#define LOCKED(code) do { pthread_mutex_lock(&m); code; pthread_mutex_unlock(&m); } while (0)
#define EACH(i) for (long i = 0; i < n; i++)
#define START_ALL(f) pthread_t t[900]; n = ANY; assume(0 <= n && n <= 900); EACH(i) pthread_create(&t[i], 0, f, (void *)i)
#define JOIN_ALL EACH(i) pthread_join(t[i], 0)
pthread_mutex_t m; int n;
`

// In a program, each «right|wrong» gives it a twin that fails.
var slip = regexp.MustCompile(`«([^|»]*)\|([^»]*)»`)

var twins = []struct {
	name, source string
	checks       cfront.Checks
}{
	{name: "a counter and the threads started", source: `int c; THREAD(f) { LOCKED(c++; assert(c «<=|<» n)); return 0; }
		int main(void) { n = ANY; for (int i = «0|-1»; i < n; i++) { START(t, f); } }`},
	{name: "lost updates", source: `int c; THREAD(f) { c = c + «1|2»; return 0; }
		int main(void) { n = ANY; assume(n > 0); for (int i = 0; i < n; i++) { START(t, f); } assert(c «<=|==» n); }`},
	{name: "long loops", source: `long c; THREAD(f) { for (int k = 0; k < 1000; k++) «LOCKED(c += 2)|c += 2»; return 0; }
		int main(void) { START_ALL(f); «JOIN_ALL|»; assert(c == 2000L * n); }`},
	{name: "a counter that could wrap", source: `«int|signed char» c; THREAD(f) { LOCKED(c++); assert(c > 0); return 0; }
		int main(void) { START_ALL(f); }`},
	{name: "threads without a bound", source: `int c; THREAD(f) { LOCKED(c++); assert(c > 0); LOCKED(c--); return 0; }
		int main(void) { n = ANY; for (int i = 0; i < n; «i++|») { START(t, f); } }`},
	{name: "joins", source: `int closed; THREAD(f) { assert(!closed); return 0; }
		int main(void) { pthread_t t[900]; n = ANY; assume(0 <= n && n < 900); EACH(i) pthread_create(&t[«i|i / 2»], 0, f, 0);
		for (int i = «0|1»; i < «n|n - 1»; «i++|i += 2») pthread_join(t[i], 0); closed = 1; }`},
	{name: "tickets", source: `unsigned next, turn; int inside;
		THREAD(f) { unsigned mine; ATOMIC(«assume(next != -1)|»; mine = next++); while (turn «!=|< 1 &&» mine) {}
			inside = 1; assert(inside); inside = 0; «turn++|turn += 1; inside = 0»; return 0; }
		int main(void) { while (ANY) { START(t, f); } f(0); }`},
	{name: "the contents of an array", source: `int a[900], top;
		THREAD(f) { LOCKED(int v = ANY; assume(0 <= v && v «<|<=» 7); a[top++] = v; assert(a[top / 2] < 7)); return 0; }
		int main(void) { START_ALL(f); }`},
	{name: "own cells", checks: cfront.Checks{Races: true}, source: `int a[900]; THREAD(f) { a[«(long)arg|(long)arg / 2»]++; return 0; }
		int main(void) { START_ALL(f); «JOIN_ALL|»; return a[0]; }`},
	{name: "cells drawn from a counter", checks: cfront.Checks{Races: true}, source: `int a[900], next;
		THREAD(f) { int j; LOCKED(j = «next++|next»); a[j] = 1; return 0; } int main(void) { START_ALL(f); }`},
	{name: "own ranges", checks: cfront.Checks{Races: true}, source: `int a[9000];
		THREAD(f) { int first = (long)arg * 10; for (int k = first; k «<|<=» first + 10; k++) a[k] = 1; return 0; } int main(void) { START_ALL(f); }`},
	{name: "strides", checks: cfront.Checks{Races: true}, source: `int a[9000];
		THREAD(f) { for (int k = (long)arg; k < 9000; k += «900|899») a[k] = 1; return 0; } int main(void) { START_ALL(f); }`},
	{name: "ranges drawn from a counter", source: `int a[9000], next;
		THREAD(f) { int k, end; LOCKED(k = next; next += «10|9»; end = k + 10); for (; k < end; k++) { a[k] = 0; a[k] = 1; assert(a[k]); } return 0; }
		int main(void) { START_ALL(f); }`},
	{name: "a post for each wait", checks: cfront.Checks{Deadlock: true}, source: `sem_t s; THREAD(f) { sem_post(&s); return 0; }
		int main(void) { sem_init(&s, 0, 0); n = ANY; for (int i = 0; i < n; i++) { START(t, f); } for (int i = «0|-1»; i < n; i++) sem_wait(&s); }`},
	{name: "cells that main fills", source: `int id[900], a[900]; THREAD(f) { int me = *(int *)arg; a[me] = me; assert(a[me] == me); «|a[0] = 1»; return 0; }
		int main(void) { n = ANY; assume(n < 900); EACH(i) { id[i] = i; pthread_t t; pthread_create(&t, 0, f, &id[i]); } }`},
	{name: "a cell that main reads again", source: `int a[900]; THREAD(f) { a[«(long)arg|(long)arg + 1»] = 2; return 0; }
		int main(void) { n = ANY; assume(0 < n && n < 900); for (long i = 0; i < n; i++) { pthread_t t; pthread_create(&t, 0, f, (void *)i); }
		int j = ANY; assume(«n|0» <= j && j < 900); a[j] = 1; assert(a[j] == 1); }`},
	{name: "cells that main changes later", source: `int id[900], taken = -1, go;
		THREAD(f) { assume(go); int me = id[(long)arg]; ATOMIC(assert(me != taken); taken = me); return 0; }
		int main(void) { n = ANY; assume(n < 900); EACH(i) { id[i] = i; pthread_t t; pthread_create(&t, 0, f, (void *)i); } «|id[0] = 1»; go = 1; }`},
	{name: "a cell of main's that a crowd writes", source: `int a[900], j, go;
		THREAD(f) { assume(go); a[«j + 1|j»] = 2; return 0; } THREAD(g) { ATOMIC(assert(a[j] == 1)); return 0; }
		int main(void) { int k = ANY; assume(0 <= k && k < 800); j = k; a[k] = 1; n = ANY;
		for (int i = 0; i < n; i++) { START(u, g); START(t, f); } go = 1; for (;;) if (a[k] == n) go = 0; }`},
	{name: "threads that start threads", source: `int c; THREAD(g) { ATOMIC(c++; assert(c <= «n|1»)); return 0; } THREAD(f) { START(t, g); return 0; }
		int main(void) { START_ALL(f); }`},
	{name: "a ticket that a child shares", source: `int next, taken = -1; THREAD(g) { ATOMIC(assert((long)arg != taken); taken = (long)arg); return 0; }
		THREAD(f) { long mine; ATOMIC(mine = next++); pthread_t t; pthread_create(&t, 0, g, (void *)mine); «|g((void *)mine)»; return 0; }
		int main(void) { START_ALL(f); }`},
	{name: "a block that is not cleared", source: `int *a; THREAD(f) { a[(long)arg] = 1; assert(a[(long)arg / 2] <= 1); return 0; }
		int main(void) { a = «calloc(900, 4)|malloc(3600)»; START_ALL(f); }`},
	{name: "cells that grow from one another", source: `int a[900];
		THREAD(f) { int i = ANY; assume(0 < i && i < 900); ATOMIC(assume(a[i] != 12 && a[i] != 16 && a[i] != 20 && a[i] != 24); assert(a[i] < 30);
			«if (a[i - 1] < 8)|» a[i] = a[i - 1] + 1); return 0; }
		MANY(f)`},
	{name: "threads joined by name", source: `int c; THREAD(f) { for (int k = 0; k < 1000; k++) ATOMIC(c++); return 0; }
		int main(void) { START(a, f); START(b, f); START(d, f); pthread_join(a, 0); pthread_join(«b|a», 0); pthread_join(d, 0); assert(c == 3000); }`},
}

func reduced(t testing.TB, p *ir.Program) *flow.Graph {
	t.Helper()
	p, err := races.InstrumentRolled(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return flow.Reduced(p, smt.Builtin(t.Context()))
}

func graphOf(t testing.TB, source string, options cfront.Options) *flow.Graph {
	t.Helper()
	return reduced(t, deadlock.Instrument(t.Context(), fixture.Load(t, prelude+source, options)))
}

// version returns a program with one of its slips, or with none for -1.
func version(source string, wrong int) string {
	i := -1
	return slip.ReplaceAllStringFunc(source, func(s string) string {
		i++
		if i == wrong {
			return slip.FindStringSubmatch(s)[2]
		}
		return slip.FindStringSubmatch(s)[1]
	})
}

func TestProgramsAreProvedAndTheirTwinsAreNot(t *testing.T) {
	for _, c := range twins {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			options := cfront.Options{Checks: c.checks}
			a := findProof(t.Context(), graphOf(t, version(c.source, -1), options), report.Any)
			if a == nil {
				t.Fatal("no proof")
			}
			walk(t, a, 5)
			for i, s := range slip.FindAllString(c.source, -1) {
				if Prove(t.Context(), graphOf(t, version(c.source, i), options), report.Any) {
					t.Errorf("proved with the slip %s", s)
				}
			}
		})
	}
}

func TestABoundOnTheThreadsIsUsedExactly(t *testing.T) {
	for name, options := range map[string]cfront.Options{"started by main": {}, "replicated": {Entry: "g"}} {
		g := graphOf(t, `int c; void g(void) { LOCKED(c++; assert(c <= 50)); } THREAD(f) { g(); return 0; } MANY(f)`, options)
		if !Prove(t.Context(), g, 50) || Prove(t.Context(), g, 51) || Prove(t.Context(), g, report.Any) {
			t.Errorf("%s: there must be a proof for 50 threads and for no more", name)
		}
	}
}

func TestAnEndedContextGivesNoProof(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if Prove(ctx, graphOf(t, version(twins[0].source, -1), cfront.Options{}), report.Any) {
		t.Error("proved")
	}
}

func BenchmarkProve(b *testing.B) {
	for _, c := range twins {
		b.Run(c.name, func(b *testing.B) {
			g := graphOf(b, version(c.source, -1), cfront.Options{Checks: c.checks})
			for b.Loop() {
				Prove(b.Context(), g, report.Any)
			}
		})
	}
}
