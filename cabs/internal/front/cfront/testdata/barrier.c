/* A barrier that is used twice has one serial thread each time. */
#include <assert.h>
#include <errno.h>
#include <pthread.h>
pthread_barrier_t barrier;
_Atomic int arrived, serial;

void *meet(void *unused) {
    for (int round = 1; round <= 2; round++) {
        arrived++;
        if (pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD) serial++;
        assert(arrived >= 2 * round);
    }
    return unused;
}

int main(void) {
    pthread_t t;
    assert(pthread_barrier_init(&barrier, 0, 0) == EINVAL);
    pthread_barrier_init(&barrier, 0, 2);
    pthread_create(&t, 0, meet, 0);
    meet(0);
    pthread_join(t, 0);
    assert(serial == 2);
    REACHED;
}
