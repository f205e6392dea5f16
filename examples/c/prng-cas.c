// A lock-free random number generator. Each call moves the seed, and never to zero.
// expect: safe
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

atomic_int seed = 1;

// Stands for any generator that neither sticks nor reaches zero.
int successor(int state) {
    int next;
    do
        next = rand();
    while (next == state || next == 0);
    return next;
}

int next_below(int bound) {
    int old = atomic_load(&seed);
    int next;
    do
        next = successor(old);
    while (!atomic_compare_exchange_weak(&seed, &old, next));
    assert(next != old && atomic_load(&seed) != 0);
    return next % bound;
}

void *worker(void *unused) {
    int digit = next_below(10);
    assert(digit < 10);
    return NULL;
}

int main(void) {
    pthread_t thread;
    for (;;)
        pthread_create(&thread, NULL, worker, NULL);
}
