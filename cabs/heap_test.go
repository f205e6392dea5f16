package cabs_test

import (
	"strings"
	"testing"

	"bboom/cabs"
)

func checking(checks ...string) cabs.Options { return cabs.Options{Checks: checks} }

func TestBlocksKeepTheirOwnValues(t *testing.T) {
	inBothModels(t, nil, []trap{
		{"unsafe", `int main() { int *p = malloc(sizeof *p); assert(*p == 0); }`},
		{"safe", `int main() { int *p = calloc(3, sizeof *p); assert(p[2] == 0); }`},
		{"unsafe", `int main() { int *p = calloc(3, sizeof *p); assert(p[3] == 0); }`},
		{"unsafe", `int main() { for (int i = 0; i < 2; i++) { char *p = malloc(1); assert(!i || *p == 1); *p = 1; } }`},
		{"safe", `int main() { while (ANY) { int *p = calloc(1, sizeof *p); assert(!*p); *p = 1; free(p); } }`},
		{"safe", `int *make(int v) { int *p = malloc(sizeof *p); *p = v; return p; }
			int main() { int *a = make(1), *b = make(2); assert(a != b && *a + *b == 3); }`},
		{"safe", `int main() { int *old = 0; for (int i = 0; i < 3; i++) { int *p = malloc(4); *p = i; assert(!i || p != old && *old == i - 1); old = p; } }`},
		{"unsafe", `int main() { int *old = 0; for (int i = 0; i < 2; i++) { int *p = malloc(4); *p = i; assert(!i || *old == i); old = p; } }`},
		{"safe", `int main() { int *r[2]; for (int i = 0; i < 2; i++) { r[i] = calloc(40, 4); r[i][39] = i + 1; } assert(r[0][39] == 1 && !r[1][0]); }`},
		{"unsafe", `int main() { char *r[2]; for (int i = 0; i < 2; i++) r[i] = malloc(40); assert(r[0][39] == r[1][39]); }`},
		{"safe", `int main() { int *r[2]; for (int i = 0; i < 2; i++) { r[i] = malloc((i + 1) * sizeof(int)); r[i][i] = i; } assert(r[1][1] - r[0][0] == 1); }`},
		{"safe", `int main() { int n = ANY, i = ANY; if (i < 0 || i >= n) return 0; long *p = calloc(n, sizeof *p); assert(!p[i]); p[i] = 3; assert(p[i] == 3); }`},
		{"unsafe", `int main() { int n = ANY; char *p = malloc(n); p[0] = 1; assert(n < 2000000000); }`},
		{"safe", `struct v { short n; long at[]; }; int main() { struct v *p = malloc(sizeof *p + 2 * sizeof(long)); p->n = 2; p->at[1] = 7; assert(p->at[p->n - 1] == 7); }`},
		{"safe", `struct v { int n, at[0]; }; int main() { int n = ANY; if (n < 1 || n > 99) return 0;
			struct v *p = malloc(sizeof *p + n * sizeof(int)); p->n = n; p->at[n - 1] = 0; assert(p->n == n && !p->at[n - 1]); }`},
		{"safe", `int main() { void *raw = malloc(8); *(int *)raw = 0x01020304; ((short *)raw)[2] = 5; assert(*(char *)raw == 4 && ((char *)raw)[4] == 5); }`},
		{"safe", `struct in { int v; }; struct out { long pad; struct in in; };
			int main() { struct in *kept[2]; for (int i = 0; i < 2; i++) { struct out *o = malloc(sizeof *o); o->pad = i; kept[i] = &o->in; }
			assert(((struct out *)((char *)kept[1] - sizeof(long)))->pad == 1); }`},
		{"safe", `int main() { int *p, *q = alloca(8); if (posix_memalign((void **)&p, 64, 8)) return 0; p[1] = 1; q[1] = 2; assert(p[1] + q[1] == 3); }`},
		{"safe", `int main() { void *p = 0; assert(posix_memalign(&p, 24, 8) == EINVAL && !p); }`},
		{"warned: only one layout", `int main() { int *r[2]; for (int i = 0; i < 2; i++) r[i] = malloc(4); assert(r[0] < r[1]); }`},
	})
}

func TestOnlyATestedAllocationFails(t *testing.T) {
	runTraps(t, checking("pointers"), []trap{
		{"safe", `int main() { int *p = malloc(4); *p = 1; assert(p); }`},
		{"unsafe", `int main() { assert(malloc(4) != NULL); }`},
		{"unsafe", `int main() { int *p = malloc(4); if (!p) puts("no memory"); *p = 1; }`},
		{"unsafe", `struct { int *p; } s; void *get(void) { return malloc(4); } int main() { s.p = get(); if (s.p == 0) assert(0); }`},
		{"unsafe", `int main() { void *none = 0; assert(malloc(4) != none); }`},
		{"unsafe", `THREAD(f) { assert(arg); return 0; } int main() { pthread_t t; pthread_create(&t, 0, f, malloc(4)); }`},
		{"safe", `void *need(size_t n) { void *p = malloc(n); if (!p) abort(); return p; } int main() { int *p = need(4); *p = 1; }`},
		{"safe", `int main() { int *p = malloc(4), *q = malloc(4); if (!p) return 1; *q = *p = 1; }`},
		{"safe", `int main() { errno = 0; if (!malloc(4)) assert(errno == ENOMEM); }`},
		{"safe", `int main() { assert(!calloc(SIZE_MAX / 2 + 2, 2)); }`},
		{"safe", `int main() { int n = ANY; if (malloc(n)) assert(n >= 0); }`},
	})
}

func TestReallocKeepsWhatFits(t *testing.T) {
	runTraps(t, checking("memory"), []trap{
		{"safe", `int main() { int *p = malloc(8); p[1] = 5; p = realloc(p, 16); p[3] = 1; assert(p[1] == 5); free(p); }`},
		{"unsafe", `int main() { int *p = calloc(2, 4); p = realloc(p, 16); assert(p[2] == 0); }`},
		{"safe", `int main() { int *p = 0; for (int i = 0; i < 3; i++) { p = realloc(p, (i + 1) * sizeof *p); p[i] = i; } assert(p[0] + p[1] == 1); free(p); }`},
		{"safe", `struct v { int *p; char n, s[]; }; int x; int main() { struct v *v = malloc(sizeof *v + 9); v->p = &x; v->s[15] = 2;
			v = realloc(v, sizeof *v + 12); assert(v->p == &x && v->s[15] == 2); }`},
		{"safe", `struct e { char c; double d; int *p; }; int x; int main() { struct e *v = malloc(2 * sizeof *v); v[1].p = &x;
			v = realloc(v, (1 + (ANY & 3) + 1) * sizeof *v); *v[1].p = 1; assert(x); }`},
		{"unsafe", `int main() { int *p = malloc(4), *q = realloc(p, 8); *p = 1; }`},
		{"safe", `int main() { int *p = malloc(4); *p = 1; int *q = realloc(p, 8); assert((q ? *q : *p) == 1); }`},
		{"unsafe", `int main() { int *p = malloc(4); realloc(p, 0); free(p); }`},
		{"unsafe", `int x; int main() { realloc(&x, 8); }`},
	})
}

func TestBlocksAmongThreads(t *testing.T) {
	runTraps(t, checking("races", "memory"), []trap{
		{"safe", `THREAD(f) { int *p = malloc(4); *p = 1; ++*p; assert(*p == 2); free(p); return 0; } int main() { for (;;) { START(t, f); } }`},
		{"safe", `THREAD(f) { assert(++*(int *)arg == 2); free(arg); return 0; } int main() { for (;;) { pthread_t t; int *p = malloc(4); *p = 1; pthread_create(&t, 0, f, p); } }`},
		{"unsafe", `THREAD(f) { ++*(int *)arg; return 0; } int main() { pthread_t t; int *p = calloc(1, 4); for (;;) pthread_create(&t, 0, f, p); }`},
		{"unsafe", `THREAD(f) { *(float *)arg = 1; return 0; } int main() { pthread_t t; float *p = malloc(4); pthread_create(&t, 0, f, p); *p = 2; }`},
		{"safe", `struct job { int *data; }; THREAD(f) { struct job *j = arg; assert(*j->data == 1); free(j->data); free(j); return 0; }
			int main() { for (;;) { pthread_t t; struct job *j = malloc(sizeof *j); j->data = malloc(4); *j->data = 1; pthread_create(&t, 0, f, j); } }`},
		{"unsafe", `struct job { int *data; }; THREAD(f) { ++*((struct job *)arg)->data; return 0; }
			int main() { int *n = calloc(1, 4); for (;;) { pthread_t t; struct job *j = malloc(sizeof *j); j->data = n; pthread_create(&t, 0, f, j); } }`},
		{"safe", `THREAD(f) { int *p = malloc(4); *p = (long)arg; return p; } int main() { pthread_t a, b; int *x, *y;
			pthread_create(&a, 0, f, (void *)1); pthread_create(&b, 0, f, (void *)2); pthread_join(a, (void **)&x); pthread_join(b, (void **)&y); assert(*x + *y == 3); free(x); free(y); }`},
		{"safe", `THREAD(f) { int v[3] = {0, 1}; pthread_t t; void *g(void *); pthread_create(&t, 0, g, v); pthread_join(t, 0); assert(v[0] == 1 && !v[2]); return 0; }
			THREAD(g) { int *v = arg; v[0] += v[1]; return 0; } BOTH(f, f, 0)`},
	})
	runTraps(t, checking("races"), []trap{
		{"unsafe", `THREAD(f) { return (void *)(long)((int *)arg)[1]; } int main() { pthread_t t; int *p = malloc(8); pthread_create(&t, 0, f, p); free(p); }`},
		{"unsafe", `THREAD(f) { return (void *)(long)((int *)arg)[1]; } int main() { for (;;) { pthread_t t; int *p = malloc(8); pthread_create(&t, 0, f, p); p = realloc(p, 16); } }`},
	})
	runTraps(t, checking(), []trap{
		{"unsafe", `int *last; THREAD(f) { int *p = malloc(4); *p = 0; int *q = last; last = p; assert(!q || q == p); return 0; } BOTH(f, f, 0)`},
		{"safe", `THREAD(g) { ++*(int *)arg; return 0; } __thread int own[2] = {[1] = 4};
			THREAD(f) { pthread_t t; pthread_create(&t, 0, g, own + 1); pthread_join(t, 0); assert(own[1] == 5); return 0; } BOTH(f, f, assert(own[1] == 4))`},
		{"unsafe", `int *seen; THREAD(f) { int v = 0; if (seen) *seen = 1; seen = &v; assert(!v); return 0; } BOTH(f, f, 0)`},
		{"safe", `int *seen; THREAD(f) { int v = 0; int *other = seen; seen = &v; assert(other != &v); return 0; } BOTH(f, f, 0)`},
		{"unsafe", `char seen[2]; THREAD(f) { char *r[2]; for (int i = 0; i < 2; i++) r[i] = malloc(40); seen[arg != 0] = r[0][30]; return 0; }
			int main() { START(a, f); pthread_t b; pthread_create(&b, 0, f, (void *)1); pthread_join(a, 0); pthread_join(b, 0); assert(seen[0] == seen[1]); }`},
		{"unsafe", `char *seen; THREAD(f) { char v[40]; if (seen) assert(seen[30] == v[30]); seen = v; return 0; } BOTH(f, f, 0)`},
	})
}

func TestTheEndsOfBlocks(t *testing.T) {
	runTraps(t, checking("memory"), []trap{
		{"safe", `int main() { free(0); int *p = malloc(4); free(p); p = 0; free(p); }`},
		{"safe", `int main() { while (ANY) { int *p = malloc(4); *p = 1; free(p); } }`},
		{"unsafe", `int main() { int *p = malloc(4); free(p); return *p; }`},
		{"unsafe", `int main() { void *p = malloc(4); free(p); free(p); }`},
		{"unsafe", `int main() { int *p = malloc(8); free(p + 1); }`},
		{"unsafe", `int main() { int x; free(&x); }`},
		{"unsafe", `int main() { free("text"); }`},
		{"unsafe", `int main() { int *p; free(p); }`},
		{"unsafe", `int main() { free(alloca(4)); }`},
		{"unsafe", `int main() { pthread_mutex_t *m = calloc(1, sizeof *m); free(m); pthread_mutex_lock(m); }`},
		{"unsafe", `int main() { int *old = 0; for (int i = 0; i < 2; i++) { int *p = malloc(4); *p = 0; if (old) *old = 1; free(old = p); } }`},
		{"safe", `int main() { int *r[2]; for (int i = 0; i < 2; i++) r[i] = malloc(8); free(r[0]); r[1][1] = 1; free(r[1]); }`},
		{"unsafe", `THREAD(f) { static void *p; if (!p) { int *q = malloc(4); *q = 0; p = q; } else free(p); return 0; } int main() { for (;;) { START(t, f); } }`},
	})
}

func TestTheEndsOfLocals(t *testing.T) {
	runTraps(t, checking("memory"), []trap{
		{"unsafe", `int *f(void) { int x = 1, *p = &x; return p; } int main() { return *f(); }`},
		{"unsafe", `int *p; void f(int x) { p = &x; } int main() { f(1); return *p; }`},
		{"unsafe", `int *f(void) { return alloca(4); } int main() { *f() = 1; }`},
		{"safe", `int *p; void f(void) { { p = alloca(4); } *p = 1; } int main() { f(); f(); }`},
		{"unsafe", `int main() { int *p; { int x; p = &x; } *p = 1; }`},
		{"unsafe", `int main() { int *p; { p = &(int){1}; } *p = 1; }`},
		{"safe", `int main() { int *p = (int[]){1, 2}; { p[1] = 1; } }`},
		{"unsafe", `int main() { int *p; for (;;) { int x; p = &x; break; } *p = 1; }`},
		{"unsafe", `int main() { int *p; { int x; p = &x; goto out; } out: *p = 1; }`},
		{"refused: jump back", `int main() { int *p = 0; again: if (p) return *p; int x = 1; p = &x; goto again; }`},
		{"unsafe", `int main() { int *p = 0; for (int i = 0; i < 2; i++) { int x; if (p) *p = 1; p = &x; continue; } }`},
		{"safe", `void set(int *p) { *p = 1; } int main() { while (ANY) { int x; set(&x); assert(x); } }`},
		{"safe", `THREAD(f) { *(int *)arg = 1; return 0; } int main() { int x; pthread_t t; pthread_create(&t, 0, f, &x); return 0; }`},
		{"unsafe", `THREAD(f) { *(int *)arg = 1; return 0; } int main() { int x; pthread_t t; pthread_create(&t, 0, f, &x); pthread_exit(0); }`},
		{"unsafe", `THREAD(f) { *(int *)arg = 1; return 0; } int main() { for (int i = 0; i < 1; i++) { pthread_t t; pthread_create(&t, 0, f, &i); } }`},
		{"safe", `THREAD(f) { *(int *)arg = 1; return 0; } int main() { for (int i = 0; i < 2; i++) { int x; pthread_t t; pthread_create(&t, 0, f, &x); pthread_join(t, 0); } }`},
		{"unsafe", `atomic_int go; THREAD(f) { while (!go); *(int *)arg = 1; return 0; }
			int main() { pthread_t t; for (int i = 0; i < 2; i++) { int x; if (i) go = 1, pthread_join(t, 0); else pthread_create(&t, 0, f, &x); } }`},
		{"unsafe", `void quit(void *p) { pthread_exit(p); } THREAD(f) { int x = 1; quit(&x); } int main() { START(t, f); int *p; pthread_join(t, (void **)&p); return *p; }`},
		{"unsafe", `__thread int x; THREAD(f) { return &x; } int main() { START(t, f); int *p; pthread_join(t, (void **)&p); return *p; }`},
	})
}

func TestTheBoundsOfBlocks(t *testing.T) {
	const array = `int main() { int n = ANY, i = ANY; if (n < 1 || n > LIMIT || i < 0 || i > LAST) return 0; int *p = malloc(n * sizeof *p); p[i] = 1; }`
	sized := func(limit, last string) string {
		return strings.NewReplacer("LIMIT", limit, "LAST", last).Replace(array)
	}
	inBothModels(t, []string{"bounds"}, []trap{
		{"safe", sized("1000", "n - 1")},
		{"unsafe", sized("1000", "n")},
		{"unsafe", `struct s { int a, b; }; int main() { struct s *p = malloc(sizeof(int)); p->a = p->b = 1; }`},
		{"unsafe", `struct v { int n, at[]; }; int main() { struct v *p = malloc(ANY & 3); p->n = 1; }`},
		{"unsafe", `int main() { int *r[2]; for (int i = 0; i < 2; i++) r[i] = malloc(4); r[0][ANY & 8] = 1; }`},
		{"unsafe", `int main() { int *r[2]; for (int i = 0; i < 2; i++) r[i] = malloc(4); int *p = r[0] + (ANY & 8); *p = 1; }`},
		{"unsafe", `int main() { int *r[2]; for (int i = 0; i < 2; i++) r[i] = malloc(4 + 4 * i); r[1][1] = r[0][1]; }`},
	})
	runTraps(t, cabs.Options{DataModel: "ILP32", Checks: []string{"bounds"}}, []trap{{"unsafe", sized("0x40000001", "0")}})
}

func TestVariableLengthArrays(t *testing.T) {
	inBothModels(t, nil, []trap{
		{"safe", `int main() { int n = ANY, i = ANY; if (i < 0 || i >= n) return 0; char a[n]; a[i] = 1; assert(a[i] == 1); }`},
		{"safe", `int trace(int n, int m[n][n]) { return m[0][0] + m[1][1]; }
			int main() { int n = 2 + (ANY & 1), m[n][n]; m[0][0] = 1; m[1][1] = 2; m[0][1] = m[1][0] = 9; assert(trace(n, m) == 3 && &m[1] - m == 1); }`},
		{"unsafe", `int main() { int n = 2, m[3][n]; m[1][0] = 1; assert(m[0][1] == 1); }`},
		{"safe", `int main() { int n = 3, (*m)[n] = calloc(2, sizeof *m); (*(m + 1))[2] = 1; assert(((int *)m)[5] && !m[0][2]); }`},
		{"safe", `THREAD(g) { ++*(int *)arg; return 0; } int n = 2;
			THREAD(f) { int v[n]; pthread_t t; v[1] = 4; pthread_create(&t, 0, g, v + 1); pthread_join(t, 0); assert(v[1] == 5); return 0; } int main() { START(a, f); START(b, f); }`},
	})
	runTraps(t, checking("bounds"), []trap{
		{"safe", `int main() { int n = 1 + (ANY & 3), m[n][n]; m[n - 1][n - 1] = 1; }`},
		{"unsafe", `int main() { int n = 2, m[n][n]; m[0][n] = 1; }`},
		{"unsafe", `int main() { int n = 2, a[n], *p = a; p[n] = 1; }`},
		{"unsafe", `int *a; THREAD(f) { if (a) a[2] = 1; return 0; } int main() { START(t, f); a = malloc(4 + (ANY & 4)); }`},
	})
}
