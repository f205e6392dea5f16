// A counter under a mutex. It stays above every value that a thread has raised it from.
// The bug: the counter is read before the mutex is taken.
// expect: unsafe with 3 threads
#include <assert.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>

pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
atomic_uint counter;

void *worker(void *unused) {
    unsigned old = counter;
    pthread_mutex_lock(&lock);
    if (old == UINT_MAX) {
        pthread_mutex_unlock(&lock);
        return NULL;
    }
    counter = old + 1;
    pthread_mutex_unlock(&lock);
    assert(counter > old);
    return NULL;
}

int main(void) {
    pthread_t thread;
    for (;;)
        pthread_create(&thread, NULL, worker, NULL);
}
