// A lock-free counter. It stays above every value that a thread has raised it from.
// The bug: a failed swap is retried with the stale sum.
// expect: unsafe with 2 threads
#include <assert.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>

atomic_uint counter;

void *worker(void *unused) {
    unsigned old = atomic_load(&counter);
    unsigned sum = old + 1;
    do {
        if (old == UINT_MAX)
            return NULL;
    } while (!atomic_compare_exchange_strong(&counter, &old, sum));
    assert(atomic_load(&counter) > old);
    return NULL;
}

int main(void) {
    pthread_t thread;
    for (;;)
        pthread_create(&thread, NULL, worker, NULL);
}
