package races_test

import (
	"regexp"
	"slices"
	"testing"

	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/races"
	"bboom/cabs/internal/run/concrete"
)

const prelude = `#include <semaphore.h>
#include <stdlib.h>
#define lock pthread_mutex_lock
#define unlock pthread_mutex_unlock
#define create(t, f, a) pthread_create(&t, 0, f, (void *)(a))
#define join(t) pthread_join(t, 0)
#define FOR(i, n) for (int i = 0; i < (n); i++)
#define COUNT(n) int n = SOME; assume(n >= 0 && n <= 100)
pthread_mutex_t m, other;
pthread_t t[100];
int x, y, a[1000];
`

// twins are race-free programs that need no ghosts. Each «right¦wrong» gives one that has a race.
var twins = map[string]string{
	"mutex":             `THREAD(f) { lock(&m); x++; unlock(&m); «¦x++;» return 0; } int main() { x = 1; for (;;) { create(t[0], f, 0); «¦unlock(&m);» } }`,
	"two mutexes":       `THREAD(f) { lock(&m); x = 1; unlock(&m); } int main() { create(t[0], f, 0); lock(&«m¦other»); return x; }`,
	"trylock":           `THREAD(f) { int r = pthread_mutex_trylock(&m); if (r «==¦!=» 0) x++; if (!r) unlock(&m); } int main() { FOR(i, 3) create(t[i], f, 0); }`,
	"own lock":          `atomic_int l; THREAD(f) { while (atomic_exchange(&l, «1¦0»)) {} x++; l = 0; } MANY(f)`,
	"lock per cell":     `pthread_mutex_t ms[2]; THREAD(f) { int i = SOME & 1; lock(&ms[i]); a[«i¦0»]++; unlock(&ms[i]); } MANY(f)`,
	"rwlock":            `pthread_rwlock_t l; THREAD(f) { pthread_rwlock_rdlock(&l); int v = x; pthread_rwlock_unlock(&l); pthread_rwlock_«wr¦rd»lock(&l); x = v; pthread_rwlock_unlock(&l); pthread_rwlock_wrlock(&l); } MANY(f)`,
	"semaphore":         `sem_t s; THREAD(f) { sem_wait(&s); x++; sem_post(&s); } int main() { sem_init(&s, 0, «1¦2»); for (;;) { create(t[0], f, 0); «¦sem_post(&s);» } }`,
	"signal":            `sem_t s; THREAD(f) { sem_wait(&s); return (void *)(long)x; } int main() { sem_init(&s, 0, «0¦1»); create(t[0], f, 0); x = 1; sem_post(&s); «¦x = 2;» }`,
	"flag":              `atomic_int ready; THREAD(f) { if («¦!»ready) y = x; } int main() { create(t[0], f, 0); x = 1; ready = 1; }`,
	"atomic section":    `THREAD(f) { ATOMIC(x++); «¦int v = x;» } MANY(f)`,
	"one join":          `THREAD(f) { x = 1; } THREAD(g) {} int main() { create(t[0], f, 0); create(t[1], g, 0); join(t[«0¦1»]); return x; }`,
	"held at the start": `THREAD(f) { «lock(&m);¦» x = 1; } int main() { lock(&m); create(t[0], f, 0); x = 2; lock(&m); }`,
	"grandchild":        `THREAD(g) { x = 1; } THREAD(f) { pthread_t mine; create(mine, g, 0); } int main() { «¦FOR(i, 2)» create(t[0], f, 0); }`,
	"two arguments":     `THREAD(f) { ++*(int *)arg; } int main() { create(t[0], f, &x); create(t[1], f, &«y¦x»); }`,
	"two of few locks":  `struct { pthread_mutex_t l; int n; } s[3]; THREAD(f) { int i = SOME & 1, j = i + 1; lock(&s[i].l); lock(&s[j].l); s[i].n++; unlock(&s[i].l); s[j].n++; unlock(&s[j].l); «¦s[j].n++;» } MANY(f)`,
	"locks in order": `struct s { int id, n; pthread_mutex_t l; } s[3];
		THREAD(f) { struct s *from = &s[DRAW % 2], *to = &s[DRAW % 3]; if (from == to) return 0;
			struct s *first = from->id < to->id ? from : to, *second = from->id < to->id ? to : from;
			lock(&first->l); lock(&second->l); from->n = 0; to->n = 1; unlock(&second->l); «¦to->n = 2;» unlock(&first->l); }
		int main() { FOR(i, 3) s[i].id = i; for (;;) create(t[0], f, 0); }`,
	"locks swapped": `pthread_mutex_t ms[4];
		THREAD(f) { int i = DRAW & 1, j = DRAW & 1, low = i, high = j; if (i > j) { low = «j¦2»; high = i; }
			lock(&ms[low]); if (i != j) lock(&ms[high]); a[j] = 1; if (i != j) unlock(&ms[high]); unlock(&ms[low]); } MANY(f)`,
	"lock taken again": `THREAD(f) { lock(&m); lock(&m); x = 1; } int main() { create(t[0], f, 0); «¦unlock(&m);» x = 2; }`,
	"lock by pointer": `struct s { pthread_mutex_t l; int n; } u, v; THREAD(f) { struct s *p = arg; FOR(i, 2) { lock(&p->l); «p->¦u.»n = 1; unlock(&p->l); } }
		int main() { FOR(i, LONG) create(t[0], f, i % 2 ? &u : &v); }`,
	"new node": `struct n { int k; struct n *next; } *head;
		THREAD(f) { struct n *e = malloc(sizeof *e); if (!e) abort(); «¦ATOMIC(head = e);» e->k = 1; ATOMIC(e->next = head; head = e; if (e->next) x = e->next->k); «¦e->k = 2;» } MANY(f)`,
	"new argument": `int *_Atomic last; THREAD(f) { last = arg; return (void *)(long)*(int *)arg; }
		int main() { for (;;) { int *p = calloc(1, 4), *old = last; «¦if (SOME && old) p = old;» *p = 1; create(t[0], f, p); «¦*p = 2;» } }`,
	"lock in a new node": `struct n { pthread_mutex_t l; int k; } *_Atomic last;
		THREAD(f) { struct n *e = calloc(1, sizeof *e); pthread_mutex_init(&e->l, 0); last = e; «¦pthread_mutex_init(&last->l, 0);» e = last; lock(&e->l); e->k++; unlock(&e->l); } MANY(f)`,

	"node that points to itself": `struct n { struct n *self; int k; } *head;
		THREAD(f) { struct n *e = calloc(1, sizeof *e); e->self = e; «¦ATOMIC(head = e->self);» e->k = 1; ATOMIC(if (head) x = head->k; head = e); } MANY(f)`,
	"argument given back": `int *_Atomic last; THREAD(f) { ++*(int *)arg; «¦last = arg; ++*(int *)arg;» return arg; }
		int main() { int *p; FOR(i, 2) { «¦if (!i)» p = calloc(1, 4); create(t[i], f, p); «¦*p = 1;» }
			FOR(i, 2) { pthread_join(t[i], (void **)&p); x += *p; if (last) y = *last; } }`,
	"lent local": `THREAD(g) { *(int *)arg = 2; }
		THREAD(f) { int v = 1, *lent = &«v¦x»; pthread_t mine; create(mine, g, lent); «join(mine);¦» v = 3; } int main() { FOR(i, 2) create(t[0], f, 0); }`,
	"own block": `THREAD(f) { ++*(int *)arg; }
		int main() { int *kept[100]; COUNT(n); FOR(i, n) { kept[i] = calloc(1, 4); create(t[i], f, kept[«i¦0»]); } FOR(i, n) { join(t[i]); free(kept[«i¦n - 1 - i»]); } }`,
	"shares of any size": `int n, size; THREAD(f) { int id = (long)arg, part = size / n; for (int k = id * part; k «<¦<=» (id + 1) * part; k++) a[k] = 1; }
		int main() { size = SOME; n = SOME; assume(size >= 0 && n <= 100); FOR(i, n) create(t[i], f, (long)i); }`,
	"barriers": `pthread_barrier_t b; int next[101];
		THREAD(f) { long id = (long)arg; for (;;) { next[id] = a[id + 1]; pthread_barrier_wait(&b); a[id] = next[id]; «¦if (id)» pthread_barrier_wait(&b); } }
		int main() { COUNT(n); assume(n > 1); pthread_barrier_init(&b, 0, n «¦- 1»); FOR(i, n) create(t[i], f, (long)i); }`,
	"barriers with main": `pthread_barrier_t go, stop; THREAD(f) { for (;;) { pthread_barrier_wait(&go); a[(long)arg] = x; pthread_barrier_wait(&stop); } }
		int main() { pthread_barrier_init(&go, 0, «3¦2»); pthread_barrier_init(&stop, 0, «3¦1»); FOR(i, 2) create(t[i], f, (long)i);
			for (;;) { x = 1; pthread_barrier_wait(&go); «¦x = 2;» pthread_barrier_wait(&stop); } }`,
	"loop of joins": `THREAD(f) { lock(&m); x++; unlock(&m); }
		int main() { COUNT(n); FOR(i, n) create(t[i], f, 0); «¦t[0] = t[1];» for (int i = «0¦1»; i < n «¦- 1»; i += «1¦2») join(t[i]); return x; }`,
	"joins backwards": `THREAD(f) { ATOMIC(x++); }
		int main() { COUNT(n); for (int i = 1; i <= n; i++) create(t[i - 1], f, 0); for (int i = n - 1; i «>=¦>» 0; i--) join(t[i]); return x; }`,
	"two kinds": `THREAD(f) { ATOMIC(x++); } THREAD(g) { ATOMIC(y++); }
		int main() { COUNT(n); assume(n < 50); FOR(i, n) create(t[i], f, 0); FOR(i, n) create(t[n + i], g, 0); «¦t[n] = t[0];» FOR(i, n «+ n¦») join(t[i]); return x + y; }`,
	"one at a time": `THREAD(f) { x++; } int main() { for (;;) { create(t[0], f, 0); «¦if (SOME)» join(t[0]); x++; } }`,
	"rounds": `THREAD(f) { a[(long)arg] = x; }
		int main() { COUNT(n); for (;;) { FOR(i, n) create(t[i], f, (long)i); FOR(i, n «¦- 1») join(t[i]); x++; } }`,
	"own cell":       `THREAD(f) { a[(long)arg «¦/ 2»]++; } int main() { COUNT(n); FOR(i, n) create(t[i], f, (long)i); FOR(i, n) { join(t[i]); y += a[i «¦+ 1»]; } }`,
	"only the first": `THREAD(f) { if ((long)arg «==¦>=» 0) x = 1; } int main() { COUNT(n); FOR(i, n) create(t[i], f, (long)i); }`,
	"index in a cell": `atomic_int ids[100]; THREAD(f) { a[*(atomic_int *)arg] = 1; }
		int main() { COUNT(n); FOR(i, n) { ids[i] = «i¦0»; create(t[i], f, &ids[i]); «¦ids[0] = 1;» } }`,
	"indices filled first": `int ids[100]; THREAD(f) { a[*(int *)arg] = 1; }
		int main() { COUNT(n); FOR(i, n) ids[i] = i «¦& 2»; «¦ids[1] = 0;» FOR(i, n) create(t[i], f, &ids[i]); }`,
	"own range": `struct job { int from, to, sum; } jobs[100];
		THREAD(f) { struct job *j = arg; for (int k = j->from; k «<¦<=» j->to; k++) j->sum += a[k]++; }
		int main() { COUNT(n); FOR(i, n) { jobs[i].from = PART * i; jobs[i].to = i == n - «1¦2» ? LONG : PART * i + PART; create(t[i], f, &jobs[i]); }
			FOR(i, n) join(t[i]); FOR(i, n) x += jobs[i].sum; }`,
	"own stride":          `THREAD(f) { for (int k = (long)arg; k < LONG; k += «3¦2») a[k] = 0; } int main() { FOR(i, 3) create(t[i], f, (long)i); }`,
	"stride without wrap": `THREAD(f) { for (unsigned char k = (long)arg; k < «150¦255»; k += 85) a[k] = 0; } int main() { COUNT(n); assume(n < 80); FOR(i, n) create(t[i], f, (long)i); }`,
	"own two cells":       `THREAD(f) { a[«2 * ¦»(long)arg + (SOME & 1)] = 1; } int main() { COUNT(n); FOR(i, n) create(t[i], f, (long)i); }`,
	"nested loops": `pthread_t u[PART + 1][2];
		THREAD(f) { a[(long)arg] = 1; }
		int main() { FOR(i, PART + 1) FOR(j, 2) create(u[i][j], f, «2L¦1L» * i + j); FOR(i, PART + 1) FOR(j, «2¦2 - i») join(u[i][j]); return a[SOME]; }`,
	"nested loops with a count": `THREAD(f) { a[(long)arg] = 1; }
		int main() { int c = 0; FOR(i, PART + 1) { FOR(j, 2) create(t[c++], f, 2L * i + j); «¦c--;» } FOR(i, c) join(t[i]); return a[SOME]; }`,
	"own row": `int rows[100][5]; THREAD(f) { FOR(k, 5) rows[«(long)arg¦k»][k] = 1; } int main() { COUNT(n); FOR(i, n) create(t[i], f, (long)i); }`,
}

var variation = regexp.MustCompile(`«([^¦]*)¦([^»]*)»`)

// variant returns a program with the wrong side of one variation, or of none for -1.
func variant(source string, wrong int) string {
	i := -1
	return variation.ReplaceAllStringFunc(source, func(both string) string {
		i++
		if sides := variation.FindStringSubmatch(both); i == wrong {
			return sides[2]
		}
		return variation.FindStringSubmatch(both)[1]
	})
}

// The numbers of a program are any, or so small that Explore tries them all.
const (
	large = "#define SOME ANY\n#define DRAW rand()\n#define LONG 1000\n#define PART 10\n"
	small = "#define BIT __VERIFIER_nondet_bool()\n#define SOME (BIT ? 2 + BIT : BIT)\n#define DRAW (BIT ? 2 : BIT)\n#define LONG 3\n#define PART 1\n"
)

func load(t testing.TB, source, numbers string) *ir.Program {
	t.Helper()
	return fixture.Load(t, numbers+prelude+source, cfront.Options{Checks: cfront.Checks{Races: true}})
}

func instrument(t testing.TB, p *ir.Program) *ir.Program {
	t.Helper()
	q, err := races.Instrument(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return q
}

func hasGhosts(p *ir.Program) bool {
	return slices.ContainsFunc(p.Nodes, func(n *ir.Node) bool { return n.Pauses })
}

func TestUsualProgramsNeedNoGhosts(t *testing.T) {
	for name, source := range twins {
		t.Run(name, func(t *testing.T) {
			if p := instrument(t, load(t, variant(source, -1), large)); hasGhosts(p) {
				t.Errorf("ghosts are left:\n%s", p)
			}
		})
	}
}

func TestReplayDoesNotTrustTheGhosts(t *testing.T) {
	plain := load(t, `THREAD(f) { a[SOME] = 1; } int main() { create(t[0], f, 0); a[1] = 2; }`, small)
	p := instrument(t, plain)
	for _, n := range p.Nodes {
		if n.Violation == ir.Race {
			n.Cond = term.Not(term.NonZero(term.Var("paused#", term.Bits(32), false)))
		}
	}
	p.Index(p.Vars)
	failure := concrete.Explore(p, concrete.Limits{Threads: 1, States: 1000}).Failure
	if _, err := concrete.Replay(t.Context(), p, failure); failure == nil || err == nil {
		t.Errorf("ghosts that ignore indices give %v and %v", failure, err)
	}
}

func TestInstrumentStopsWithItsContext(t *testing.T) {
	p := load(t, variant(twins["own cell"], 0), large)
	for looks := int64(0); looks < 1000; looks += 1 + looks/2 {
		if q, err := races.Instrument(fixture.EndAfter(t, looks), p); err == nil && !hasGhosts(q) {
			t.Fatalf("the race is lost after %d looks", looks)
		}
	}
}

func BenchmarkInstrument(b *testing.B) {
	for _, name := range []string{"mutex", "loop of joins", "own range", "barriers"} {
		p := load(b, variant(twins[name], -1), large)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				instrument(b, p)
			}
		})
	}
}

func TestTheirTwinsRace(t *testing.T) {
	for name, source := range twins {
		t.Run(name, func(t *testing.T) {
			for wrong := range variation.FindAllString(source, -1) {
				twin := variant(source, wrong)
				if !hasGhosts(instrument(t, load(t, twin, large))) {
					t.Errorf("no ghosts are left in\n%s", twin)
				}
				p := instrument(t, load(t, twin, small))
				var failure []concrete.Move
				for threads := 1; threads <= 4 && failure == nil; threads++ {
					failure = concrete.Explore(p, concrete.Limits{Threads: threads, States: 50_000}).Failure
				}
				if failure == nil {
					t.Fatalf("no failure in\n%s", twin)
				}
				if trace, err := concrete.Replay(t.Context(), p, failure); err != nil || trace.Race == nil {
					t.Errorf("the race does not replay (%v) in\n%s", err, twin)
				}
			}
		})
	}
}
