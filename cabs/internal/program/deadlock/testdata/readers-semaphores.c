// The first reader shuts the writers out, and the last lets them in.
// BUG deadlocks with 2
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
sem_t mutex, room;
int readers;
void *read_it(void *arg) {
    sem_wait(&mutex);
    if (++readers == 1) sem_wait(&room);
    sem_post(&mutex);
    sem_wait(&mutex);
    if (--readers == BUG) sem_post(&room);
    sem_post(&mutex);
    return NULL;
}
void *write_it(void *arg) {
    sem_wait(&room);
    sem_post(&room);
    return NULL;
}
int main(void) {
    pthread_t t;
    sem_init(&mutex, 0, 1), sem_init(&room, 0, 1);
    while (rand()) pthread_create(&t, NULL, read_it, NULL);
    while (rand()) pthread_create(&t, NULL, write_it, NULL);
    pthread_exit(NULL);
}
