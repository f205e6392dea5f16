// A lock-free counter. It stays above every value that a thread has raised it from.
// expect: safe
#include <assert.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>

atomic_uint counter;

void *worker(void *unused) {
    unsigned old = atomic_load(&counter);
    do {
        if (old == UINT_MAX)
            return NULL;
    } while (!atomic_compare_exchange_strong(&counter, &old, old + 1));
    assert(atomic_load(&counter) > old);
    return NULL;
}

int main(void) {
    pthread_t thread;
    for (;;)
        pthread_create(&thread, NULL, worker, NULL);
}
