// Four threads go through ten rounds, and none may leave early.
// BUG deadlocks with 4
#include <pthread.h>
#define N 4
pthread_barrier_t barrier;
void *work(void *arg) {
    for (int round = 0; round < 10; round++)
        if (pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD && BUG && round == 8) break;
    return NULL;
}
int main(void) {
    pthread_t t[N];
    pthread_barrier_init(&barrier, NULL, N);
    for (int i = 0; i < N; i++) pthread_create(&t[i], NULL, work, NULL);
    for (int i = 0; i < N; i++) pthread_join(t[i], NULL);
}
