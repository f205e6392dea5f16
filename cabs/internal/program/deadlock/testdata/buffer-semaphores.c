// As many producers as consumers, who must wait for a slot before they lock.
// BUG deadlocks with 2
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
sem_t empty, full, mutex;
void *produce(void *arg) {
    sem_wait(&empty);
    sem_wait(&mutex);
    sem_post(&mutex);
    sem_post(&full);
    return NULL;
}
void *consume(void *arg) {
    sem_wait(BUG ? &mutex : &full);
    sem_wait(BUG ? &full : &mutex);
    sem_post(&mutex);
    sem_post(&empty);
    return NULL;
}
int main(void) {
    pthread_t t;
    sem_init(&empty, 0, 10), sem_init(&full, 0, 0), sem_init(&mutex, 0, 1);
    while (rand()) {
        pthread_create(&t, NULL, produce, NULL);
        pthread_create(&t, NULL, consume, NULL);
    }
    pthread_exit(NULL);
}
