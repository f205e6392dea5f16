package cfront_test

import (
	"testing"

	"bboom/cabs/internal/front/cfront"
)

// What one run of gcc's build cannot show.
func TestThreadLibrary(t *testing.T) {
	for _, c := range []struct {
		name   string
		fails  int
		source string
	}{
		{"the first to arrive may be the serial thread", 1, `pthread_barrier_t b; THREAD(f) { pthread_barrier_wait(&b); return 0; }
			int main() { pthread_barrier_init(&b, 0, 2); START(t, f); assert(pthread_barrier_wait(&b) == 0); }`},
		{"a barrier lets only its count through", never, `pthread_barrier_t b; atomic_int in; THREAD(f) { pthread_barrier_wait(&b); assert(++in <= 2); return 0; }
			int main() { pthread_barrier_init(&b, 0, 2); START(t, f); START(u, f); START(v, f); }`},
		{"threads go on during a handler", 1, `int x; THREAD(f) { x = 1; return 0; } void h(void) { int y = x; assert(x == y); }
			int main() { atexit(h); START(t, f); }`},
		{"the last thread runs the handlers", 1, `THREAD(f) { return 0; } void h(void) { assert(0); } int main() { atexit(h); START(t, f); pthread_exit(0); }`},
		{"and no other does", never, `int x; THREAD(f) { x = 1; return 0; } void h(void) { assert(x); } int main() { atexit(h); START(t, f); pthread_exit(0); }`},
		{"_Exit runs none", never, `void h(void) { assert(0); } int main() { atexit(h); _Exit(0); }`},
		{"cleanup handlers run in reverse", never, `int x; void h(void *d) { x = 10 * x + (long)d; } void leave(void) { pthread_exit(0); }
			THREAD(f) { pthread_cleanup_push(h, (void *)1); pthread_cleanup_push(h, (void *)9); pthread_cleanup_pop(0);
				pthread_cleanup_push(h, (void *)3); pthread_cleanup_pop(1); pthread_cleanup_push(h, (void *)2); leave();
				pthread_cleanup_pop(0); pthread_cleanup_pop(0); return 0; }
			int main() { START(t, f); pthread_join(t, 0); assert(x == 321); }`},
		{"a cleanup handler runs", 1, `void h(void *d) { assert(0); } THREAD(f) { pthread_cleanup_push(h, 0); pthread_exit(0); pthread_cleanup_pop(0); }
			int main() { START(t, f); }`},
		{"one name, one semaphore", never, `int x; THREAD(f) { x = 1; sem_post(sem_open("/s", 0)); return 0; }
			int main() { sem_t *s = sem_open("/s", O_CREAT, 0600, 0); assert(sem_open("/s", O_CREAT | O_EXCL, 0600, 1) == SEM_FAILED);
				START(t, f); sem_wait(s); assert(x); }`},
		{"its post is seen", 1, `THREAD(f) { sem_post(sem_open("/s", 0)); return 0; }
			int main() { sem_t *s = sem_open("/s", O_CREAT, 0600, 0); START(t, f); sem_wait(s); assert(0); }`},
	} {
		t.Run(c.name, func(t *testing.T) {
			if n, _ := fewest(t, load(t, includes+"#include <fcntl.h>\n"+c.source, cfront.Options{})); n != c.fails {
				t.Errorf("fails with %d threads, want %d", n, c.fails)
			}
		})
	}
}
