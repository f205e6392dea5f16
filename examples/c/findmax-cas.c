// Threads find the maximum of an array, offering each element of a slice by compare-and-swap.
// The maximum is never below a value that has been offered.
// expect: safe
#include <assert.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>

#define SLICE 2
#define SLICES 3

int data[SLICES * SLICE];
atomic_int maximum = INT_MIN;

void offer(int value) {
    int seen = atomic_load(&maximum);
    while (value > seen && !atomic_compare_exchange_weak(&maximum, &seen, value))
        ;
}

void *worker(void *slice) {
    int first = (int)(intptr_t)slice * SLICE;
    for (int i = first; i < first + SLICE; i++) {
        int value = data[i];
        offer(value);
        assert(value <= maximum);
    }
    return NULL;
}

int main(void) {
    for (int i = 0; i < SLICES * SLICE; i++)
        data[i] = rand();
    pthread_t thread;
    for (;;)
        pthread_create(&thread, NULL, worker, (void *)(intptr_t)(rand() % SLICES));
}
