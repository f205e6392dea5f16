// Any number of threads meet twice at a barrier for that many.
// BUG deadlocks with 1
#include <pthread.h>
#include <stdlib.h>
pthread_barrier_t barrier;
void *work(void *arg) {
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier);
    return NULL;
}
int main(void) {
    int n = 1 + rand() % 1000;
    pthread_t t[1000];
    pthread_barrier_init(&barrier, NULL, n + BUG);
    for (int i = 0; i < n; i++) pthread_create(&t[i], NULL, work, NULL);
    for (int i = 0; i < n; i++) pthread_join(t[i], NULL);
}
