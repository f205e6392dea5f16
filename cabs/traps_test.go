package cabs_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"bboom/cabs"
	"bboom/internal/base/text"
)

const trapPrelude = `#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
int __VERIFIER_nondet_int(void);
long __VERIFIER_nondet_long(void);
#define ANY __VERIFIER_nondet_int()
#define THREAD(f) void *f(void *arg)
#define START(t, f) pthread_t t; pthread_create(&t, 0, f, 0)
#define BOTH(f, g, after) int main(void) { START(ta, f); START(tb, g); pthread_join(ta, 0); pthread_join(tb, 0); after; }
`

// A trap's answer is "safe" with no warning, "unsafe", or "warned: ", "unknown: " or "refused: " and a part of the message.
type trap struct{ want, source string }

func runTraps(t *testing.T, options cabs.Options, traps []trap) {
	for _, c := range traps {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
		result, err := cabs.Check(ctx, "t.c", []byte(trapPrelude+c.source), options)
		cancel()
		var got string
		switch placed, refused := errors.AsType[*text.Error](err); {
		case refused:
			got = "refused: " + placed.Message
		case err != nil:
			got = err.Error()
		case result.Verdict == cabs.Safe && len(result.Warnings) > 0:
			got = "warned: " + strings.Join(result.Warnings, "\n")
		case result.Verdict == cabs.Unknown:
			got = "unknown: " + result.Reason
		default:
			got = string(result.Verdict)
		}
		kind, part, _ := strings.Cut(c.want, ": ")
		if !strings.HasPrefix(got, kind) || !strings.Contains(got, part) {
			t.Errorf("%s %s\ngot %s, want %s", options.DataModel, c.source, got, c.want)
		}
	}
}

func inBothModels(t *testing.T, checks []string, traps []trap) {
	for _, model := range []string{"LP64", "ILP32"} {
		runTraps(t, cabs.Options{DataModel: model, Checks: checks}, traps)
	}
}

func TestAPointerStaysWithItsObject(t *testing.T) {
	inBothModels(t, nil, []trap{
		{"unsafe", `struct { pthread_mutex_t m; char pad[3000]; } t[20]; pthread_mutex_t own; int i;
			int main() { pthread_mutex_lock(i ? &t[i].m : &own); pthread_mutex_lock(&t[0].m); assert(0); }`},
		{"safe", `struct { int v; char pad[100000]; } t[12]; int y, i; int main() { *(i ? &t[i].v : &y) = 1; assert(!t[0].v && y); }`},
		{"safe", `int a[20], b[20], c; int main() { int *p = c ? b : a; p[__VERIFIER_nondet_long()] = 1; assert(!b[0]); }`},
		{"safe", `int a[20], b[20], c; int main() { int *p = a + __VERIFIER_nondet_long(), *q = c ? b : p; *q = 1; assert(!b[0]); }`},
		{"safe", `struct { char b[3]; int n; } s; int main() { for (char *p = s.b; p < s.b + 3; p++) *p = 1; assert(s.b[2] && !s.n); }`},
		{"safe", `struct s { long pad; int n; } s; int main() { char *p = (char *)&s.n; ((struct s *)(p - sizeof(long)))->pad = 1; assert(s.pad); }`},
		{"unsafe", `struct { char b[4]; int n; } s = {"", 5}; int main() { for (int i = 0; i < 8; i++) (s.b + 0)[i] = 0; assert(s.n); }`},
		{"unsafe", `struct { int a; short b, c; } s = {1, 2}; int main() { int *p = &s.a; p[ANY & 1] = 0; assert(s.b); }`},
		{"unsafe", `int a[4] = {-1, -1}; int main() { *(int *)((char *)a + (ANY & 2)) = 0; assert(a[1] == -1); }`},
		{"unsafe", `struct a { int x : 4, y : 4; } s; struct b { int z : 8; }; int main() { ((struct b *)&s)->z = -1; assert(!s.y); }`},
		{"unsafe", `int x; int main() { *(float *)&x = 1; assert(!x); }`},
	})
}

func TestNoProofRestsSilentlyOnAddressesOrIDs(t *testing.T) {
	inBothModels(t, nil, []trap{
		{"warned: one layout", `int a, b; int main() { assert(&a < &b); }`},
		{"warned: one layout", `char c; int main() { assert((uintptr_t)&c % 64 == 0); }`},
		{"warned: one layout", `char c; int main() { assert((char)(uintptr_t)&c == 0); }`},
		{"warned: one layout", `int a[2], b; int main() { assert(a + 2 != &b); }`},
		{"warned: one layout", `int a, b; int main() { assert(&b - &a != 1); }`},
		{"warned: one layout", `int a; int main() { assert((uintptr_t)&a != 0x404040); }`},
		{"warned: one layout", `int a; int main() { switch ((uintptr_t)&a) case 0x404040: assert(0); }`},
		{"warned: one layout", `int a; uintptr_t v = (uintptr_t)&a; struct { uintptr_t v; } s; int main() { s.v = v; assert(s.v >> 4); }`},
		{"warned: one layout", `uintptr_t f() { int l; return (uintptr_t)&l; } int main() { assert(f() != f()); }`},
		{"safe", `int differs(int *p) { int l; return p != &l; } int main() { int a, b; assert(&a != &b && differs(&a)); }`},
		{"safe", `int a[4], b, *p = a + 1; int main() { assert(p != &b && p && p != (void *)-1 && p - a == 1 && p < a + 4 && (uintptr_t)p - (uintptr_t)a == 4); }`},
		{"warned: pthread_t", `THREAD(f) { return 0; } BOTH(f, f, assert(ta < tb))`},
		{"warned: pthread_t", `int seen[4]; THREAD(f) { assert(!seen[pthread_self() % 4]++); return 0; } int main() { START(a, f); START(b, f); }`},
		{"warned: may get the id", `THREAD(f) { return 0; } int main() { START(a, f); pthread_join(a, 0); START(b, f); assert(!pthread_equal(a, b)); }`},
		{"safe", `THREAD(f) { return 0; } BOTH(f, f, assert(ta != tb && ta != 0 && ta != pthread_self()))`},
	})
}

func TestOrderOfEvaluation(t *testing.T) {
	for _, coarse := range []bool{false, true} {
		runTraps(t, cabs.Options{AtomicStatements: coarse}, []trap{
			{"unsafe", `int main() { int i = 0; struct { int a, b; } s = {i++, i}; assert(s.b == 1); }`},
			{"unsafe", `int main() { int i = 0; assert(i + ({ i = 5; 0; }) == 5); }`},
			{"unsafe", `int first(int a, int b) { return a; } int main() { int i = 0; assert(first(i, ++i) == 1); }`},
			{"unsafe", `int x; int f() { return x = 1; } int main() { int a[2] = {x, f()}; assert(a[0] == 0); }`},
			{"unsafe", `int stop() { exit(0); } int fail() { assert(0); } int main() { return stop() + fail(); }`},
			{"unsafe", `int spin() { for (;;); } int main() { return spin() + (assert(0), 1); }`},
			{"safe", `int x, y; int f() { x += 10; return 0; } int main() { int s = (x += y + 1) + y + f(); assert(x == 11); }`},
			{"safe", `int a = 1; int main() { assert(` + strings.Repeat("a + ", 40) + `0 == 40); }`},
		})
	}
}

func TestLibraryAndArguments(t *testing.T) {
	inBothModels(t, nil, []trap{
		{"safe", `int main(int argc, char **argv) { assert(argv[0] && !argv[argc]); if (argc > 2 && *argv[2] == 'a') assert(argv[2][0] == 'a'); }`},
		{"unsafe", `int main(int argc, char **argv) { assert(argv[1]); }`},
		{"unsafe", `int main(int argc, char **argv) { assert(argc < 3 || argv[1][0] == argv[2][0]); }`},
		{"refused: given after --", `int main(int argc, char **argv) { argv[0] = 0; }`},
		{"unsafe", `int main() { errno = 0; strtol("9999999999999999999", 0, 10); assert(errno == 0); }`},
		{"unsafe", `extern int state; int step(); int main() { int before = state; step(); assert(state == before); }`},
		{"safe", `THREAD(f) { errno = 5; return 0; } BOTH(f, f, assert(errno != 5))`},
		{"safe", `_Noreturn void die(void); int main() { int n = ANY; if (n) die(); assert(!n); }`},
		{"unsafe", `void unreachable(void); int main() { unreachable(); assert(0); }`},
		{"warned: not declared", `int main() { assert(sizeof mystery() == 4 && (mystery() & 0) == 0); }`},
		{"warned: add #include <unistd.h>", `int main() { assert((long long)getcwd(0, 0) < 1ll << 32); }`},
		{"unsafe", `long wide(); int main() { assert(wide(-1) == -1 && sizeof(long) == 8); } long wide(n) long n; { return n; }`},
		{"unsafe", `int take(void *) __asm__("pthread_mutex_lock"); pthread_mutex_t m; int main() { take(&m); assert(!pthread_mutex_trylock(&m)); }`},
		{"refused: %n", `int main() { int n = 0; printf("%1$hhn", &n); }`},
		{"refused: __builtin_object_size", `int main() { assert(__builtin_object_size("", 0)); }`},
		{"refused: __builtin_strxfrm", `int main() { assert(__builtin_strxfrm(0, "", 0) == 0); }`},
		{"refused: sem_other", `int main() { sem_other("s", 0); }`},
	})
}

func TestSharedObjectsThatAreMoreThanOneScalar(t *testing.T) {
	runTraps(t, cabs.Options{}, []trap{
		{"unsafe", `struct { int a : 9, : 3, b : 1; } s[2]; THREAD(f) { s[1].a++; return 0; } THREAD(g) { (s + 1)->b = -1; return 0; } BOTH(f, g, assert(s[1].b))`},
		{"safe", `struct { int a : 1, : 0, b : 1; } s; THREAD(f) { s.a = -1; return 0; } THREAD(g) { s.b = -1; return 0; } BOTH(f, g, assert(s.a && s.b))`},
		{"unsafe", `_Atomic int *p; int x; __typeof__(+*p) n; THREAD(f) { n++; return 0; } BOTH(f, f, assert(n == 2))`},
		{"safe", `int x; THREAD(f) { (*(_Atomic int *)&x)++; return 0; } BOTH(f, f, assert(x == 2))`},
		{"safe", `int main() { int l = 1, *p = &l; __CPROVER_ASYNC_1: { *p = 2; assert(l == 1); *&l = 3; } assert(l != 3); }`},
	})
}

func TestChecksMissNothing(t *testing.T) {
	inBothModels(t, []string{"bounds", "pointers", "division"}, []trap{
		{"unsafe", `const int c = 1; int main() { *(int *)&c = 2; }`},
		{"unsafe", `int main() { "ab"[0] = 0; }`},
		{"unsafe", `int main(int argc, char **argv) { return *argv[1]; }`},
		{"unsafe", `int main(int argc, char **argv) { return !argv[2]; }`},
		{"unsafe", `int main(int argc, char **argv) { char b[2] = ""; return (argc > 1 ? argv[1] : b)[2]; }`},
		{"safe", `int main(int argc, char **argv) { return argc > 1 ? *argv[1] : *argv[0]; }`},
		{"unsafe", `int main() { return *getenv("X"); }`},
		{"unsafe", `int main() { int n = 3, a[n]; a[n] = 0; }`},
		{"safe", `int main() { int n = 1 + (ANY & 7), a[n], *p = a; a[n - 1] = p[0] = 0; }`},
		{"unsafe", `double d[2]; int i = 2; int main() { d[i] = 1.5; }`},
		{"unsafe", `int z; int main() { printf("%f", 1.0 + 1 / z); }`},
		{"unsafe", `int main() { pthread_cond_signal(0); }`},
	})
}

func TestAnEmptyVerdictSaysSo(t *testing.T) {
	runTraps(t, cabs.Options{}, []trap{
		{"warned: there is no assertion", `int main() {}`},
		{"warned: NDEBUG", "#define NDEBUG\n#include <assert.h>\nint main() { assert(0); }"},
		{"warned: this assertion is never reached", `int done; int main() { for (;;); assert(done == 99); }`},
		{"warned: this assertion is never reached", `int done; int main() { exit(0); if (done != 99) reach_error(); }`},
		{"warned: f is never called", `THREAD(f) { assert(0); } int main() { assert(1); }`},
		{"warned: never reached", `void __VERIFIER_assert(int c) { if (!c) reach_error(); } int x; int main() { __VERIFIER_assert(!x); if (x) __VERIFIER_assert(x); }`},
		{"warned: ERROR", `int main() { assert(1); if (ANY) { ERROR: abort(); } }`},
		{"safe", `int main() { if (sizeof(int) != 4) reach_error(); sizeof(int) == 4 || (reach_error(), 0); switch (0) { case 1: assert(0); } }`},
	})
}

func TestATraceSaysWhatWasSpurious(t *testing.T) {
	const waiter = `pthread_mutex_t m; pthread_cond_t c[2]; int ready;
		THREAD(f) { pthread_mutex_lock(&m); pthread_cond_signal(&c[WHICH]); ready = 1; pthread_mutex_unlock(&m); return 0; }
		int main() { pthread_mutex_lock(&m); START(t, f); pthread_cond_wait(&c[0], &m); assert(!ready); }`
	for source, want := range map[string]string{
		"#define WHICH 0\n" + waiter: "",
		"#define WHICH 1\n" + waiter: "spurious wake-up",
		`atomic_int a; int main() { int e = 0; assert(atomic_compare_exchange_weak(&a, &e, 1)); }`: "spurious failure",
		`atomic_int a; int main() { int e = 1; assert(atomic_compare_exchange_weak(&a, &e, 1)); }`: "",
	} {
		result, err := cabs.Check(t.Context(), "t.c", []byte(trapPrelude+source), cabs.Options{})
		if err != nil || result.Verdict != cabs.Unsafe {
			t.Fatalf("%s: %v, %v", source, result, err)
		}
		got := ""
		for _, step := range result.Trace {
			got += step.Remark
		}
		if !strings.HasPrefix(got, want) || want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", source, got, want)
		}
	}
}
