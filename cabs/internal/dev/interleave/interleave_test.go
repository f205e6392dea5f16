package interleave

import (
	"testing"

	"bboom/internal/dev/testenv"
)

const prelude = `#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#define LOCKED(m, code) pthread_mutex_lock(&m); code; pthread_mutex_unlock(&m)
pthread_mutex_t m, other;
pthread_cond_t c;
pthread_barrier_t b;
pthread_t t[2];
atomic_int a;
int x, *p;
`

func TestEachFindingAndItsAbsence(t *testing.T) {
	explorer, err := New(t.Context(), testenv.GCC(t, "-m64"), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		before, worker, after string
		threads               int
		want                  Findings
	}{
		{"", "x++", "assert(x == 2)", 2, Assertion | Race},
		{"", "x++", "assert(x == 2)", 1, Bound | Standstill},
		{"", "LOCKED(m, x++); a++", "assert(x == a)", 2, 0},
		{"", "if (a++) { LOCKED(m, LOCKED(other, )); } else { LOCKED(other, LOCKED(m, )); }", "", 2, Deadlock},
		{"", "LOCKED(m, if (x++) pthread_cond_signal(&c); else pthread_cond_wait(&c, &m))", "", 2, 0},
		{"", "LOCKED(m, if (x++) pthread_cond_wait(&c, &m); else pthread_cond_signal(&c))", "", 2, Deadlock},
		{"", "LOCKED(m, if (!x++) pthread_cond_wait(&c, &m); assert(x == 2); pthread_cond_signal(&c))", "", 2, Assertion},
		{"pthread_barrier_init(&b, 0, 2)", "a++; pthread_barrier_wait(&b); assert(a == 2)", "", 2, 0},
		{"p = calloc(1, 4)", "if (a++) free(p); else x = *p", "", 2, Memory},
		{"p = calloc(1, 4)", "assert(!*p); if (a++) free(p)", "", 2, 0},
		{"p = malloc(4)", "", "x = *p", 2, Undefined},
		{"", "int own = 0; LOCKED(m, p = &own)", "x = *p", 2, Memory},
		{"", "for (;;) a++", "", 2, Incomplete},
	} {
		source := prelude + "void *work(void *arg) { " + c.worker + "; return 0; }\nint main(void) { " + c.before + `;
			for (int i = 0; i < 2; i++) pthread_create(&t[i], 0, work, 0);
			for (int i = 0; i < 2; i++) pthread_join(t[i], 0);` + c.after + "; }"
		program, err := explorer.Build(t.Context(), t.TempDir(), source)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := program.Explore(t.Context(), c.threads, 20_000); got != c.want || err != nil {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}
