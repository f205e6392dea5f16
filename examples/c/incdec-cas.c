// A lock-free counter that goes both ways. It moves back only if a thread has said so.
// expect: safe
#include <assert.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

atomic_uint counter;
atomic_bool raised, lowered;

void increment(void) {
    unsigned old = atomic_load(&counter);
    do {
        if (old == UINT_MAX)
            return;
        atomic_store(&raised, true);
    } while (!atomic_compare_exchange_weak(&counter, &old, old + 1));
    assert(atomic_load(&counter) > old || atomic_load(&lowered));
}

void decrement(void) {
    unsigned old = atomic_load(&counter);
    do {
        if (old == 0)
            return;
        atomic_store(&lowered, true);
    } while (!atomic_compare_exchange_weak(&counter, &old, old - 1));
    assert(atomic_load(&counter) < old || atomic_load(&raised));
}

void *worker(void *unused) {
    if (rand() > RAND_MAX / 2)
        increment();
    else
        decrement();
    return NULL;
}

int main(void) {
    pthread_t thread;
    for (;;)
        pthread_create(&thread, NULL, worker, NULL);
}
