package cfront_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/run/concrete"
)

var heapPrograms = flag.Int("heap-programs", 45, "how many random programs to run with the heap and with a pool")

const nodeType = `typedef struct node { char v[2], ended, local; struct node *next; } node; node *g;
`

const withHeap = nodeType + `
#define NEW(p, c) (p = calloc(1, sizeof *p), p->v[1] = c)
#define FREE(p) free(p)
#define AT(p) (p)
#define LOCAL(p, x, c) node x = {{0, c}}; p = &x
#define END(x)
`

// withPool gives the same macros a meaning that needs nothing but a static array.
const withPool = nodeType + `
node pool[40]; int used;
node *__VERIFIER_atomic_take(void) { return &pool[used++]; }
void __VERIFIER_atomic_end_of(node *p, int local) { assert(!p->ended && p->local == local); p->ended = 1; }
node *alive(node *p) { assert(!p->ended); return p; }
#define NEW(p, c) (p = __VERIFIER_atomic_take(), p->v[1] = c)
#define LOCAL(p, x, c) node *x; NEW(x, c); x->local = 1; p = x
#if MEMORY
#define FREE(p) __VERIFIER_atomic_end_of(p, 0)
#define AT(p) alive(p)
#define END(x) __VERIFIER_atomic_end_of(x, 1)
#else
#define FREE(p) if (!p->local) p->v[1] = p->v[1], p->next = p->next
#define AT(p) (p)
#define END(x)
#endif
`

// shuffler writes programs that pass nodes between variables, fields and threads.
type shuffler struct {
	*rand.Rand
	checks cfront.Checks
	shares bool // through a global
	spawns int
	locals int
}

func (s *shuffler) statements(count, depth int, child string) string {
	var all []string
	for range count {
		all = append(all, s.statement(depth, child))
	}
	return strings.Join(all, " ")
}

func (s *shuffler) statement(depth int, child string) string {
	names := s.Perm(3)
	p, q, c := string(rune('a'+names[0]%2)), string(rune('a'+names[1])), 1+s.IntN(2)
	if p == q {
		q = "c"
	}
	switch kind := s.IntN(20); {
	case kind < 2:
		return fmt.Sprintf("%s = %s; NEW(%[2]s, %d); %s", q, p, c, s.look(q, p))
	case kind < 4:
		return fmt.Sprintf("NEW(%s, %d);", p, c)
	case kind < 6:
		return fmt.Sprintf("%s = %s;", q, p)
	case kind < 7:
		return fmt.Sprintf("if (%s) AT(%[1]s)->next = %s;", p, q)
	case kind < 8:
		return fmt.Sprintf("if (%s) %s = AT(%[1]s)->next;", p, q)
	case kind < 10:
		return fmt.Sprintf("if (%s) AT(%[1]s)->v[1] = %d;", q, c+1)
	case kind < 11 && s.shares:
		return "g = " + p + ";"
	case kind < 12 && s.shares:
		return q + " = g;"
	case kind < 14 && child != "" && s.spawns < 2:
		s.spawns++
		return s.spawn(child, p)
	case kind < 16 && depth == 0:
		return fmt.Sprintf("for (int i = 0; i < 2; i++) { %s }", s.statements(2+s.IntN(3), 1, child))
	case kind < 17 && depth < 2 && s.checks.Memory:
		s.locals++
		return fmt.Sprintf("{ LOCAL(%s, x%d, %d); %s END(x%[2]d); }", p, s.locals, c, s.statements(1+s.IntN(2), 2, child))
	case kind < 19 && s.checks != cfront.Checks{}:
		return fmt.Sprintf("if (%s) { FREE(%[1]s); } %[1]s = 0;", p)
	}
	return s.look(p, q)
}

func (s *shuffler) spawn(child, p string) string {
	return fmt.Sprintf("pthread_create(&t, 0, %s, %s);%s", child, p, []string{"", " pthread_join(t, 0);"}[s.IntN(2)])
}

func (s *shuffler) look(p, q string) string {
	switch {
	case s.checks != cfront.Checks{}:
		return fmt.Sprintf("if (%s) v = AT(%[1]s)->v[1];", p)
	case s.IntN(3) == 0:
		return fmt.Sprintf("if (%s) assert(%[1]s != %s);", p, q)
	}
	return fmt.Sprintf("if (%s) assert(%[1]s->v[1] != %d);", p, 2+s.IntN(2))
}

func (s *shuffler) body(argument string, count int, child, end string) string {
	s.spawns = 0
	first := "NEW(b, 1);"
	if s.IntN(3) == 0 {
		first = "LOCAL(b, x, 1);"
	} else {
		end = ""
	}
	if child != "" && s.IntN(3) > 0 {
		s.spawns++
		first += " " + s.spawn(child, "b")
	}
	return fmt.Sprintf("{ node *a = %s, *b, *c = 0; pthread_t t; char v; %s %s %s return 0; }\n", argument, first, s.statements(count, 0, child), end)
}

func (s *shuffler) program() string {
	nested := []string{"", "", "leaf"}[s.IntN(3)]
	return "THREAD(leaf) " + s.body("arg", 1, "", "END(x);") + "THREAD(work) " + s.body("arg", 1+s.IntN(3), nested, "END(x);") +
		"int main() " + s.body("0", 3+s.IntN(3), "work", "")
}

// Whichever form the blocks get, a program must fail exactly if it does on a pool.
func TestTheHeapIsLikeAPool(t *testing.T) {
	outcomes := map[bool]int{}
	for seed := range uint64(*heapPrograms) {
		s := shuffler{Rand: rand.New(rand.NewPCG(seed, 0)), checks: []cfront.Checks{{}, {Memory: true}, {Races: true}}[seed%3], shares: seed%4 == 0}
		source, pooled := s.program(), cfront.Options{Checks: cfront.Checks{Races: s.checks.Races}}
		if s.checks.Memory {
			pooled.Defines = []string{"MEMORY"}
		}
		heap := load(t, includes+withHeap+source, cfront.Options{Checks: s.checks, DataModel: cfront.DataModel(seed % 2)})
		pool := load(t, includes+withPool+source, pooled)
		limits := concrete.Limits{Threads: 2, States: 2000}
		got, want := concrete.Explore(heap, limits), concrete.Explore(pool, limits)
		if got.Failure == nil && !got.Exhaustive || want.Failure == nil && !want.Exhaustive {
			continue
		}
		fails := want.Failure != nil
		outcomes[fails]++
		if (got.Failure != nil) != fails {
			t.Errorf("seed %d, %+v: the pool fails: %v, and the heap does otherwise\n%s", seed, s.checks, fails, source)
		}
	}
	t.Logf("%d programs fail, and %d do not", outcomes[true], outcomes[false])
	if min(outcomes[true], outcomes[false]) < *heapPrograms/10 {
		t.Error("too few of one kind were compared")
	}
}
