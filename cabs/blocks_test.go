package cabs_test

import "testing"

// The block is first taken for a struct whose bytes from 8 on keep nothing, and then for other things.
func TestABlockKeepsWhatIsStoredUnderAnotherType(t *testing.T) {
	for _, unkept := range []string{"double d;", "pthread_mutex_t m;", "_Bool b[8];", "int few : 3; _Alignas(16) int far;", "_Alignas(16) int far;"} {
		pool := `#include <string.h>
			struct first { long long tag; ` + unkept + ` }; int x; char *pool;
			void *take(void) { struct first *f = malloc(sizeof *f); f->tag = 1; return f; } `
		inBothModels(t, nil, []trap{
			{"unsafe", pool + `int main() { int **p = (int **)((char *)take() + 8); *p = &x; **p = 1; assert(!x); }`},
			{"safe", pool + `int main() { int **p = (int **)((char *)take() + 8); *p = &x; **p = 1; assert(x); }`},
		})
		runTraps(t, checking(), []trap{
			{"unsafe", pool + `int main() { int *a[2] = {0, &x}, *b[2]; struct first *f = take(); memcpy(f, a, 16); memcpy(b, f, 16); *b[1] = 1; assert(!x); }`},
			{"unsafe", pool + `int main() { int *a[2] = {0, &x}, *b[2]; struct first *f = take(), *to = (void *)b; memcpy(f, a, 16); memcpy(to, f, 16); *b[1] = 1; assert(!x); }`},
			{"unsafe", pool + `int main() { int **p = take(); p[1] = &x; struct first *f = realloc(p, 2 * sizeof *f); *((int **)f)[1] = 1; assert(!x); }`},
		})
		runTraps(t, checking("races"), []trap{
			{"unsafe", pool + `THREAD(f) { pool[13] = 1; return 0; } int main() { pool = take(); START(a, f); START(b, f); }`},
			{"safe", pool + `THREAD(f) { pool[13] = 1; return 0; } int main() { pool = take(); START(a, f); pool[14] = 1; }`},
		})
	}
	runTraps(t, checking(), []trap{
		{"safe", `struct s { pthread_mutex_t m; int n; } *p; THREAD(f) { pthread_mutex_lock(&p->m); p->n++; pthread_mutex_unlock(&p->m); return 0; }
			int main() { p = malloc(sizeof *p); *p = (struct s){PTHREAD_MUTEX_INITIALIZER}; ((char *)p)[20] = 0; START(a, f); START(b, f); pthread_join(a, 0); pthread_join(b, 0); assert(p->n == 2); }`},
		{"safe", `int main() { int n = 6 + (ANY & 1), *p = malloc(n); ((char *)p)[5] = 7; p = realloc(p, n); assert(((char *)p)[5] == 7); }`},
		{"refused: a pointer in the bytes of padding", `double pool[4]; int x; int main() { int **p = (int **)pool; *p = &x; **p = 1; assert(!x); }`},
	})
}

func TestAnArrayOfOneElementAtTheEndOfABlockIsFlexible(t *testing.T) {
	const vector = `#include <string.h>
		struct v { int n; int data[1]; }; struct text { int n; char data[1]; }; struct outer { struct v v; int after; }; `
	inBothModels(t, nil, []trap{
		{"unsafe", vector + `int main() { struct v *p = calloc(1, sizeof *p + 8); p->data[2] = 1; assert(!p->data[2] || !*(p->data + 2)); }`},
		{"safe", vector + `int main() { struct text *p = malloc(sizeof *p + 5); strcpy(p->data, "hello"); assert(p->data[4] == 'o' && strlen(p->data) == 5); }`},
		{"safe", vector + `int main() { struct v *p = malloc(3 * sizeof *p), one = {1, {2}}; p[1] = one; p[2].data[0] = 3; assert(p[1].data[0] + p[2].data[0] == 5); }`},
	})
	inBothModels(t, []string{"bounds"}, []trap{
		{"safe", vector + `int main() { int n = ANY & 255; struct v *p = malloc(sizeof *p + n * sizeof(int)); p->data[n] = 1; assert(p->data[n]); }`},
		{"unsafe", vector + `int main() { int n = ANY & 255; struct v *p = malloc(sizeof *p + n * sizeof(int)); p->data[n + 1] = 1; }`},
		{"unsafe", vector + `int main() { struct outer *p = malloc(sizeof *p); p->v.data[1] = 1; }`},
		{"unsafe", vector + `struct v all[2]; int main() { struct v *p = all; p->data[1] = 1; }`},
	})
}

func TestAHeaderAndWhatFollowsIt(t *testing.T) {
	const counted = `struct header { int count; long size; }; struct pair { int *a, *b; char name[3]; }; int x, y;
		void *make(size_t n) { struct header *h = malloc(sizeof *h + n); h->count = 1; h->size = n; return h + 1; }
		void drop(void *p) { struct header *h = (struct header *)p - 1; if (!--h->count) free(h); } `
	inBothModels(t, []string{"memory", "bounds"}, []trap{
		{"safe", counted + `int main() { struct pair *p = make(sizeof *p); p->a = &x; p->b = &y; *p->b = 1; drop(p); assert(y > x); }`},
		{"unsafe", counted + `int main() { struct pair *p = make(sizeof *p); drop(p); p->a = 0; }`},
		{"safe", counted + `int main() { int n = ANY & 7, *p = make(4 * n + 4); p[n] = 2; assert(p[n] == 2); drop(p); }`},
		{"unsafe", counted + `int main() { int n = ANY & 7, *p = make(4 * n + 2); p[n] = 2; }`},
		{"safe", counted + `int main() { int n = ANY & 7; char *p = make(n + 1); p[n] = 2; assert(p[n] == 2); drop(p); }`},
	})
}

func TestOrdersOfPlainReadsShowOnlyInARace(t *testing.T) {
	const stores = `THREAD(f) { x = 1; y = 1; return 0; } int main() { START(t, f); assert(y <= x); }`
	runTraps(t, checking("races"), []trap{
		{"unsafe", `int x, y; ` + stores},
		{"unsafe", `atomic_int x, y; ` + stores},
		{"safe", `int a[2][2], **m; THREAD(f) { return (void *)(long)(m[0][0] * m[1][1] - m[0][1] * m[1][0] + m[a[0][0]][a[1][1]] * m[a[0][1]][a[1][0]]); }
			int main() { m = (int *[]){a[0], a[1]}; START(t, f); START(u, f); pthread_join(t, 0); pthread_join(u, 0); }`},
	})
}
