// A counter under a mutex that goes both ways. It moves back only if a thread has said so.
// The bug: a decrement is announced after the mutex is released.
// expect: unsafe with 2 threads
#include <assert.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
atomic_uint counter;
atomic_bool raised, lowered;

void increment(void) {
    pthread_mutex_lock(&lock);
    unsigned old = counter;
    if (old == UINT_MAX) {
        pthread_mutex_unlock(&lock);
        return;
    }
    raised = true;
    counter = old + 1;
    pthread_mutex_unlock(&lock);
    assert(counter > old || lowered);
}

void decrement(void) {
    pthread_mutex_lock(&lock);
    unsigned old = counter;
    if (old == 0) {
        pthread_mutex_unlock(&lock);
        return;
    }
    counter = old - 1;
    pthread_mutex_unlock(&lock);
    lowered = true;
    assert(counter < old || raised);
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
