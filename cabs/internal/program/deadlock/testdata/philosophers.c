// Any number of philosophers, each of whom takes the lower fork first.
// BUG deadlocks with 2
#include <pthread.h>
#include <stdlib.h>
pthread_mutex_t *forks;
int seats;
void *dine(void *arg) {
    int left = (long)arg, right = (left + 1) % seats;
    int first = BUG || left < right ? left : right, second = first == left ? right : left;
    for (int meal = 0; meal < 3; meal++) {
        pthread_mutex_lock(&forks[first]);
        pthread_mutex_lock(&forks[second]);
        pthread_mutex_unlock(&forks[second]);
        pthread_mutex_unlock(&forks[first]);
    }
    return NULL;
}
int main(void) {
    seats = rand();
    if (seats < 2 || seats > 10000) return 1;
    forks = malloc(seats * sizeof *forks);
    pthread_t *t = malloc(seats * sizeof *t);
    for (int i = 0; i < seats; i++) pthread_mutex_init(&forks[i], NULL);
    for (long i = 0; i < seats; i++) pthread_create(&t[i], NULL, dine, (void *)i);
    for (int i = 0; i < seats; i++) pthread_join(t[i], NULL);
}
