// Each thread that passes a semaphore posts it for the next.
// BUG deadlocks with 2
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
sem_t turnstile;
void *pass(void *arg) {
    sem_wait(&turnstile);
    if (!BUG) sem_post(&turnstile);
    return NULL;
}
int main(void) {
    pthread_t t;
    sem_init(&turnstile, 0, 0);
    while (rand()) pthread_create(&t, NULL, pass, NULL);
    sem_post(&turnstile);
    pthread_exit(NULL);
}
