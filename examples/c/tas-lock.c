// A test-and-set lock with exponential backoff. One thread at a time is inside.
// expect: safe
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#define MAX_DELAY 1024

atomic_bool held;
int inside;

void acquire(void) {
    unsigned delay = 1;
    while (atomic_exchange(&held, true)) {
        for (unsigned i = 0; i < delay; i++)
            sched_yield();
        if (delay < MAX_DELAY)
            delay *= 2;
    }
}

void release(void) {
    assert(atomic_load(&held));
    atomic_store(&held, false);
}

void *worker(void *unused) {
    for (;;) {
        acquire();
        inside++;
        assert(inside == 1);
        inside--;
        release();
    }
}

int main(void) {
    pthread_t thread;
    for (;;)
        pthread_create(&thread, NULL, worker, NULL);
}
