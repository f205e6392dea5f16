// A random number generator under a mutex. Each call moves the seed, and never to zero.
// expect: safe
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
int seed = 1;

// Stands for any generator that neither sticks nor reaches zero.
int successor(int state) {
    int next;
    do
        next = rand();
    while (next == state || next == 0);
    return next;
}

int next_below(int bound) {
    pthread_mutex_lock(&lock);
    int old = seed;
    int next = successor(old);
    seed = next;
    assert(seed != old && seed != 0);
    pthread_mutex_unlock(&lock);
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
