// Five philosophers with semaphores, and a room for four.
// BUG deadlocks with 5
#include <pthread.h>
#include <semaphore.h>
#define N 5
sem_t room, forks[N];
void *dine(void *arg) {
    long me = (long)arg;
    for (;;) {
        sem_wait(&room);
        sem_wait(&forks[me]);
        sem_wait(&forks[(me + 1) % N]);
        sem_post(&forks[(me + 1) % N]);
        sem_post(&forks[me]);
        sem_post(&room);
    }
}
int main(void) {
    pthread_t t[N];
    sem_init(&room, 0, N - 1 + BUG);
    for (int i = 0; i < N; i++) sem_init(&forks[i], 0, 1);
    for (long i = 0; i < N; i++) pthread_create(&t[i], NULL, dine, (void *)i);
    for (int i = 0; i < N; i++) pthread_join(t[i], NULL);
}
