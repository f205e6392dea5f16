// Main waits once on a semaphore for each thread that it started.
// BUG deadlocks with 1
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
sem_t done;
void *work(void *arg) {
    if (!BUG || rand()) sem_post(&done);
    return NULL;
}
int main(void) {
    pthread_t t;
    int n = rand();
    sem_init(&done, 0, 0);
    for (int i = 0; i < n; i++) pthread_create(&t, NULL, work, NULL);
    for (int i = 0; i < n; i++) sem_wait(&done);
}
