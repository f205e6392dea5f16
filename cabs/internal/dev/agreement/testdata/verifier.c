/* The verifier's functions for a real run. The program gets three threads. */
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

enum { THREADS = 3 };

int __VERIFIER_nondet_int(void) { return THREADS; }

/* Main, which asks first, starts its threads. The others' choices alternate, and order nothing. */
_Bool __VERIFIER_nondet_bool(void) {
    static _Thread_local int asked;
    static atomic_int turn;
    if (gettid() == getpid()) return asked++ < THREADS;
    return atomic_fetch_add_explicit(&turn, 1, memory_order_relaxed) % 2;
}

static pthread_mutex_t section = PTHREAD_MUTEX_INITIALIZER;

void __VERIFIER_atomic_begin(void) { pthread_mutex_lock(&section); }
void __VERIFIER_atomic_end(void) { pthread_mutex_unlock(&section); }

/* The idioms assume only at the start of a section, so a thread that fails to can be one that never entered. */
void __VERIFIER_assume(int holds) {
    if (holds) return;
    pthread_mutex_unlock(&section);
    for (;;) pause();
}
