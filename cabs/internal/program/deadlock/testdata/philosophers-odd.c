// Five philosophers, of whom the odd ones begin on the right.
// BUG deadlocks with 5
#include <pthread.h>
#define N 5
pthread_mutex_t forks[N];
void *dine(void *arg) {
    int me = *(int *)arg, left = me, right = (me + 1) % N;
    for (;;) {
        pthread_mutex_lock(&forks[!BUG && me % 2 ? right : left]);
        pthread_mutex_lock(&forks[!BUG && me % 2 ? left : right]);
        pthread_mutex_unlock(&forks[left]);
        pthread_mutex_unlock(&forks[right]);
    }
}
int main(void) {
    pthread_t t[N];
    int seat[N];
    for (int i = 0; i < N; i++) seat[i] = i, pthread_create(&t[i], NULL, dine, &seat[i]);
    for (int i = 0; i < N; i++) pthread_join(t[i], NULL);
}
