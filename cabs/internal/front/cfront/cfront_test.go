package cfront_test

import (
	"errors"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
	"bboom/internal/base/text"
	"bboom/internal/dev/testenv"
)

const includes = `#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#define THREAD(f) void *f(void *arg)
#define START(t, f) pthread_t t; pthread_create(&t, 0, f, 0)
#define MANY(f) int main(void) { for (;;) { START(t, f); } }
#define BOTH(f, g, after) int main(void) { START(a, f); START(b, g); pthread_join(a, 0); pthread_join(b, 0); after; }
#define ANY __VERIFIER_nondet_bool()
`

var coarse = cfront.Options{AtomicStatements: true}

func load(t *testing.T, source string, options cfront.Options) *ir.Program {
	t.Helper()
	p, err := cfront.Load("t.c", []byte(source), options)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// preprocessed returns a source as gcc -E leaves it, with the system's headers.
func preprocessed(t *testing.T, source string) string {
	t.Helper()
	gcc := exec.Command(testenv.Tool(t, "gcc"), "-E", "-x", "c", "-")
	gcc.Stdin = strings.NewReader(source)
	out, err := gcc.Output()
	if err != nil || !strings.Contains(string(out), "__assert_fail") {
		testenv.Lacks(t, "glibc")
	}
	return string(out)
}

const never = -1

// fewest returns the fewest threads, up to three, with which a program fails, and how.
func fewest(t *testing.T, p *ir.Program) (int, *concrete.Trace) {
	t.Helper()
	for n := range 4 {
		o := concrete.Explore(p, concrete.Limits{Threads: n, States: 200_000})
		if o.Failure != nil {
			trace, err := concrete.Replay(t.Context(), p, o.Failure)
			if err != nil {
				t.Fatal(err)
			}
			return n, trace
		}
		if !o.Exhaustive {
			t.Fatalf("the search with %d threads was not exhaustive", n)
		}
	}
	return never, nil
}

var verdicts = []struct {
	name         string
	fine, coarse int
	source       string
}{
	{"lost update", 2, never, `int c; THREAD(f) { c++; return 0; } BOTH(f, f, assert(c == 2))`},
	{"atomic behind a typedef", never, never, `typedef atomic_int n; struct { n c[2]; } s;
		THREAD(f) { n *p = &s.c[1]; (*p)++; s.c[1] += 1; return 0; } BOTH(f, f, assert(s.c[1] == 4))`},
	{"a pointer to atomic is not atomic", 2, never, `atomic_int v[3], *p = v; THREAD(f) { p++; return 0; } BOTH(f, f, assert(p == v + 2))`},
	{"right operand first", 1, never, `int x, y; THREAD(f) { y = 1; x = 1; return 0; } int main() { START(t, f); assert(x <= y); }`},
	{"left operand first", 1, never, `int x, y; THREAD(f) { x = 1; y = 1; return 0; } int main() { START(t, f); assert(x >= y); }`},
	{"|| is ordered", never, never, `int x, y; THREAD(f) { y = 1; x = 1; return 0; } int main() { START(t, f); assert(!x || y); }`},
	{"call before read", 0, 0, `int x; int f() { return x = 1; } int main() { assert(x + f() == 1); }`},
	{"call after read", 0, 0, `int x; int f() { return x = 1; } int main() { assert(f() + x == 2); }`},
	{"call between reads", 0, 0, `int x, y; int f() { x = y = 1; return 0; } int main() { assert(x + f() + 2 * y != 1); }`},
	{"calls do not interleave", never, never, `int x; int f() { x++; return x--; } int main() { assert(f() + f() + x == 2); }`},
	{"call cannot split +=", never, never, `int x; int f() { return x = 5; } int main() { x += f(); assert(x == 10); }`},
	{"call changes a local", 0, 0, `int f(int *p) { return *p = 1; } int main() { int l = 0; assert(l + f(&l) == 2); }`},
	{"a call splits a statement", 2, 2, `int c; int id(int v) { return v; } THREAD(f) { c = id(c) + 1; return 0; } BOTH(f, f, assert(c == 2))`},
	{"no join past the bound", 2, 2, `THREAD(f) { return 0; } BOTH(f, f, assert(0))`},
	{"join waits for its own thread", 2, 2, `int d; THREAD(f) { return 0; } THREAD(g) { d = 1; return 0; }
		int main() { START(a, g); START(b, f); pthread_join(b, 0); assert(d); }`},
	{"joins in a loop", never, never, `atomic_int c; pthread_t t[3]; THREAD(f) { c++; pthread_exit((char *)arg + 1); }
		int main() { for (long i = 0; i < 3; i++) pthread_create(t + i, 0, f, (void *)i);
		for (long i = 0; i < 3; i++) { void *r; pthread_join(t[i], &r); assert(r == (void *)(i + 1)); } assert(c == 3); }`},
	{"threads outlive main", 1, 1, `THREAD(f) { assert(0); } int main() { START(t, f); return 0; }`},
	{"exit stops", never, never, `THREAD(f) { exit(0); } int main() { START(t, f); pthread_join(t, 0); assert(0); }`},
	{"threads start threads", 2, 2, `THREAD(g) { assert(0); } THREAD(f) { START(t, g); return 0; } int main() { START(t, f); }`},
	{"self", never, never, `pthread_t seen; THREAD(f) { seen = pthread_self(); return 0; }
		int main() { START(t, f); pthread_join(t, 0); assert(pthread_equal(t, seen) && t != pthread_self()); }`},
	{"thread-locals restart", never, never, `__thread int v = 3; THREAD(f) { assert(v++ == 3); return 0; } int main() { v = 9; START(a, f); START(b, f); }`},
	{"statics are shared", 2, 2, `THREAD(f) { static int n; assert(n++ == 0); return 0; } MANY(f)`},
	{"async copies locals", never, never, `int main() { int l = 1; __CPROVER_ASYNC_1: { assert(l == 1); l = 3; } l = 2;
		__CPROVER_ASYNC_1: assert(l == 2); assert(l == 2); }`},
	{"async shares by pointer", 1, 1, `int main() { int l = 0, *p = &l; __CPROVER_ASYNC_1: *p = 1; assert(l == 0); }`},
	{"escape through a struct", 1, 1, `struct s { int *p; }; THREAD(f) { *((struct s *)arg)->p = 1; return 0; }
		int main() { int l = 0; struct s s = {&l}; pthread_t t; pthread_create(&t, 0, f, &s); assert(!l); }`},
	{"a pointer set later by another thread", 2, 2, `int x, y, *p = &y; THREAD(f) { *p = 1; return 0; } THREAD(g) { p = &x; return 0; } BOTH(f, g, assert(!x))`},
	{"a pointer in an integer", 0, 0, `int x; int main() { long v = (long)&x ^ 1; *(int *)(v ^ 1) = 1; assert(!x); }`},
	{"nested sections", never, never, `int x; void __VERIFIER_atomic_set(int v) { x = v; }
		THREAD(f) { assert(!x); __VERIFIER_atomic_begin(); __VERIFIER_atomic_set(1); x = 0; __VERIFIER_atomic_end(); return 0; } MANY(f)`},
	{"a section ends with its thread", 1, 1, `int x; THREAD(f) { __VERIFIER_atomic_begin(); x = 1; return 0; } int main() { START(t, f); assert(!x); }`},
	{"blocking undoes a section", never, never, `int x; THREAD(f) { __VERIFIER_atomic_begin(); x = 1; abort(); } int main() { START(t, f); assert(!x); }`},
	{"trylock", never, never, `pthread_mutex_t m[2]; int c;
		THREAD(f) { if (pthread_mutex_trylock(m + 1)) return 0; assert(++c == 1); c--; pthread_mutex_unlock(&m[1]); return 0; } MANY(f)`},
	{"trylock fails", 2, 2, `pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER; THREAD(f) { assert(pthread_mutex_trylock(&m) == 0); return 0; } MANY(f)`},
	{"a wait lets others in", 1, 1, `pthread_mutex_t m; pthread_cond_t c = PTHREAD_COND_INITIALIZER; int x;
		THREAD(f) { pthread_mutex_lock(&m); x = 1; pthread_mutex_unlock(&m); return 0; }
		int main() { pthread_mutex_lock(&m); START(t, f); pthread_cond_wait(&c, &m); assert(!x); }`},
	{"readers share", 2, 2, `pthread_rwlock_t l = PTHREAD_RWLOCK_INITIALIZER; atomic_int c; THREAD(f) { pthread_rwlock_rdlock(&l); assert(++c == 1); return 0; } MANY(f)`},
	{"writers do not", never, never, `pthread_rwlock_t l; int x; THREAD(f) { if (ANY) { pthread_rwlock_wrlock(&l); x = 1; x = 0; }
		else { pthread_rwlock_rdlock(&l); assert(!x); } pthread_rwlock_unlock(&l); return 0; } MANY(f)`},
	{"semaphore", 3, 3, `sem_t s; atomic_int c; THREAD(f) { sem_wait(&s); assert(++c < 2 || arg == 0); c--; sem_post(&s); return 0; }
		int main() { sem_init(&s, 0, 2); START(a, f); START(b, f); pthread_create(&a, 0, f, &s); }`},
	{"once", never, never, `pthread_once_t o = PTHREAD_ONCE_INIT; int c; void g(void) { c++; } THREAD(f) { pthread_once(&o, g); assert(c == 1); return 0; } MANY(f)`},
	{"a weak swap may fail", 0, 0, `atomic_int a; int main() { int e = 0; assert(atomic_compare_exchange_weak(&a, &e, 1)); }`},
	{"reach_error has a body", 0, 0, `void reach_error() {} int main() { reach_error(); }`},
	{"uninitialised in each round", 0, 0, `int main() { for (int i = 0; i < 2; i++) { char l; assert(!i || l == 1); l = 1; } }`},
	{"switch passes a declaration", 0, 0, `int main() { for (int i = 0; i < 2; i++) switch (i) { case 0:; char l = 1; case 1: assert(l == 1); } }`},
	{"initialised by itself", 0, 0, `int main() { char l = l; assert(l == 0); }`},
	{"no return value", 0, 0, `char f() {} int main() { assert(f() == 0); }`},
	{"read out of range", 0, 0, `char a[2]; int main() { int i = 2; a[i] = 0; assert(a[i] == 0); }`},
	{"write out of range", never, never, `char a[2][2]; int main() { long i = 1L << 32; a[0][i] = 1; a[0][2] = 1; assert(!a[0][0] && !a[1][0]); }`},
	{"division by zero", 0, 0, `int z; int main() { assert(1 / z == -1); }`},
	{"a copy overwrites its own index", never, never, `struct s { int i, j; };
		int main() { struct s t[2] = {0}, v = {1, 5}; t[t[0].i] = v; assert(t[0].j == 5); }`},
	{"characters in a struct", never, never, `struct { char b[3]; int n; } s;
		int main() { for (char *p = s.b; p < s.b + 3; p++) *p = 1; assert(s.b[2] && !s.n); }`},
	{"C11 threads", never, never, `#include <threads.h>
		mtx_t m; int c; int f(void *arg) { mtx_lock(&m); c++; return mtx_unlock(&m); }
		int main() { thrd_t a, b; mtx_init(&m, mtx_plain); thrd_create(&a, f, 0); thrd_create(&b, f, 0);
		thrd_join(a, 0); thrd_join(b, 0); assert(c == 2); }`},
	{"extern", 0, 0, `extern char e; int main() { assert(e == 0); }`},
	{"printing has effects", 0, 0, `int x; int main() { printf("%d %f", x++, 0.5); assert(!x); }`},
	{"unreachable code is not refused", never, never, `void g() { malloc(1); } int main() { if (0) g(); return 0; g(); }`},
}

func TestVerdicts(t *testing.T) {
	for _, c := range verdicts {
		t.Run(c.name, func(t *testing.T) {
			expect := func(t *testing.T, source string, options cfront.Options, want int) {
				if got, trace := fewest(t, load(t, source, options)); got != want {
					t.Errorf("%+v: fails from %d threads, want %d\n%+v", options, got, want, trace)
				}
			}
			expect(t, includes+c.source, cfront.Options{}, c.fine)
			expect(t, includes+c.source, coarse, c.coarse)
			t.Run("glibc", func(t *testing.T) { expect(t, preprocessed(t, includes+c.source), cfront.Options{}, c.fine) })
		})
	}
}

func TestChecks(t *testing.T) {
	for _, c := range []struct {
		checks     cfront.Checks
		body, want string
	}{
		{cfront.Checks{Bounds: true}, "a[i + 1] = 0", "array index out of bounds"},
		{cfront.Checks{Bounds: true}, "p[-1] = 0", "access out of bounds"},
		{cfront.Checks{Bounds: true}, "p = &a[2]; p[-1] = a[i]; z && a[5]", ""},
		{cfront.Checks{Pointers: true}, "p = i ? 0 : p; *p = 1", "invalid pointer dereference"},
		{cfront.Checks{Pointers: true}, "void (*f)(void) = 0; f()", "call through an invalid pointer"},
		{cfront.Checks{Division: true}, "i %= z", "division by zero"},
		{cfront.Checks{Overflow: true}, "i += 2147483647", "signed overflow"},
		{cfront.Checks{Overflow: true}, "i = -2147483647 - i; i = -i", "signed overflow"},
		{cfront.Checks{Overflow: true}, "i = 65536; i *= i", "signed overflow"},
		{cfront.Checks{Overflow: true}, "long l = -(1L << 32); l *= l / 2", "signed overflow"},
		{cfront.Checks{Overflow: true}, "i <<= 31", "signed overflow"},
		{cfront.Checks{Overflow: true}, "long l = -(1L << 32); l *= -l / 2; i = -2147483647 - i; atomic_int v = i; v--; z = 1u + -1", ""},
	} {
		source := includes + "int a[2], *p = a, i = 1, z; int main() { " + c.body + "; }"
		got := ""
		if _, trace := fewest(t, load(t, source, cfront.Options{Checks: c.checks})); trace != nil {
			got = trace.Message
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", c.body, got, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for source, want := range map[string]string{
		`int g(); int f() { return g(); } int g() { return f(); } int main() { f(); }`:          "recursion",
		`pthread_mutex_t m; int main() { m.__align = 1; }`:                                      "members of a lock",
		`void f(void v) {} int main() { f(1); }`:                                                "cannot be void",
		`int x; int main() { getloadavg(&x, 1); }`:                                              "getloadavg has no body, and could write to x",
		`int x; int main() { printf("%n", &x); }`:                                               "%n",
		`int x; struct s { int *p; } s = {&x}; void g(const struct s *); int main() { g(&s); }`: "could write to x",
		`void h(void) {} int main() { at_quick_exit(h); }`:                                      "could call h",
		`int *g(void); int main() { *g() = 1; }`:                                                "outside the program",
		`int main() { pthread_cancel(0); }`:                                                     "cancelling",
		`int main() { pthread_attr_t a; pthread_mutexattr_setrobust(&a, 1); }`:                  "robust",
		`pthread_mutex_t m = {1}; int main() { pthread_mutex_lock(&m); }`:                       "initialiser of this kind",
		`int main() { for (;;) __VERIFIER_atomic_begin(); }`:                                    "nest more than",
		`int main() { __CPROVER_ASYNC_1: goto out; out:; }`:                                     "another thread",
		`__attribute__((constructor)) void f(void) {} int main() {}`:                            "constructor",
		`void f(int *p) {} int main() { int l __attribute__((cleanup(f))); }`:                   "cleanup",
		`__int128 w; int main() { w++; }`:                                                       "not supported",
		`int main() { __sync_fetch_and_add(); }`:                                                "cannot be applied to these arguments",
	} {
		_, err := cfront.Load("t.c", []byte(includes+source), cfront.Options{})
		placed, ok := errors.AsType[*text.Error](err)
		if !ok || !strings.Contains(placed.Message, want) || placed.Line != strings.Count(includes, "\n")+1 {
			t.Errorf("%s\ngot %v, want %q", source, err, want)
		}
	}
}

func TestInliningIsBounded(t *testing.T) {
	source := "void f(void) {}"
	for name := "f"; len(name) < 30; name += "f" {
		source += strings.ReplaceAll("void Nf(void) { N(); N(); }", "N", name)
	}
	_, err := cfront.Load("t.c", []byte(source), cfront.Options{Entry: strings.Repeat("f", 30)})
	if err == nil || !strings.Contains(err.Error(), "once its calls are inlined") {
		t.Error(err)
	}
}

func TestWarnings(t *testing.T) {
	p := load(t, includes+`atomic_int a; int x; void show(const int *); THREAD(f) { return 0; } int main() { g(); g(); show(&x);
		atomic_load_explicit(&a, memory_order_relaxed); START(t, f); x = `+strings.Repeat("x + ", 40)+`0; }`, cfront.Options{})
	for i, want := range []string{"g has no body", "show has no body", "checked as seq_cst", "too many orders"} {
		if len(p.Warnings) != 4 || !strings.Contains(p.Warnings[i], want) {
			t.Fatalf("got %q, want %q", p.Warnings, want)
		}
	}
}

func TestEntry(t *testing.T) {
	p := load(t, includes+`int s; void f(void) { int l = 1; assert(s != l); ++s; }`, cfront.Options{Entry: "f"})
	if n, _ := fewest(t, p); n != 2 {
		t.Errorf("fails from %d threads, want 2", n)
	}
	if _, err := cfront.Load("t.c", []byte("void worker() {}"), cfront.Options{Entry: "wroker"}); err == nil || !strings.Contains(err.Error(), `"worker"`) {
		t.Error(err)
	}
}

func TestPredicates(t *testing.T) {
	const source = `#define LIMIT 10
		typedef struct { unsigned n; } box; int s; box b;
		void f(int v) { int l = v; box *p = &b; __CPROVER_predicate(l != s); }
		int main() { int k = 0; f(1); f(2); }`
	for predicate, want := range map[string]string{
		"s < LIMIT":        "s < 10",
		"l == v":           "l == v; f::l == f::v",
		"f::l < main::k":   "l < k; f::l < k",
		"b.n > 1 && s < 0": "s < 0 && b.n >= 2",
		"p->n == 0":        "b.n == 0",
		"nope":             "nope is not declared",
		"l++":              "a predicate or a static initialiser must have no side effects and no calls",
		"s; s":             "a predicate is one C expression",
	} {
		var got []string
		p, err := cfront.Load("t.c", []byte(source), cfront.Options{Predicates: []string{predicate}})
		if placed, ok := errors.AsType[*text.Error](err); ok {
			got = []string{placed.Message}
		} else {
			for _, t := range p.Predicates[2:] {
				got = append(got, p.Format(t))
			}
		}
		normal := func(s string) string {
			return strings.Join(slices.Sorted(strings.FieldsSeq(strings.ReplaceAll(s, ";", ""))), " ")
		}
		if normal(strings.Join(got, "; ")) != normal(want) {
			t.Errorf("%s: got %q, want %q", predicate, got, want)
		}
	}
}

// In Section 3.2 of the paper, *p = 1 may write t or l. It must not write s, or s > l would need a broadcast.
func TestTargetsOfAWrite(t *testing.T) {
	p := load(t, "int s, t; void f(int c) { int l, *p = c ? &t : &l, *q = &s;\n*p = 1; }", cfront.Options{Entry: "f"})
	var targets []*term.Term
	for _, n := range p.Nodes {
		for _, a := range n.Assigns {
			if n.Place.Line == 2 && p.Var(a.Var).Label != "" {
				targets = append(targets, a.Var)
			}
		}
	}
	slices.SortFunc(targets, term.Compare)
	if len(targets) != 2 || targets[0].Name() != "l" || targets[1].Name() != "t" || p.Var(targets[0]).Class != ir.Local {
		t.Errorf("the targets are %v", targets)
	}
}
