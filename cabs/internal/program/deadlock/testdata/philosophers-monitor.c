// Five philosophers who wait in a monitor until neither neighbour eats.
// BUG deadlocks with 5
#include <pthread.h>
#define N 5
pthread_mutex_t table;
pthread_cond_t turn[N];
int eats[N];
void *dine(void *arg) {
    long me = (long)arg, left = (me + N - 1) % N, right = (me + 1) % N;
    pthread_mutex_lock(&table);
    while (eats[left] || eats[right]) pthread_cond_wait(&turn[me], &table);
    eats[me] = 1;
    pthread_mutex_unlock(&table);
    pthread_mutex_lock(&table);
    eats[me] = 0;
    pthread_cond_signal(&turn[left]);
    if (!BUG) pthread_cond_signal(&turn[right]);
    pthread_mutex_unlock(&table);
    return NULL;
}
int main(void) {
    pthread_t t[N];
    for (long i = 0; i < N; i++) pthread_create(&t[i], NULL, dine, (void *)i);
    for (int i = 0; i < N; i++) pthread_join(t[i], NULL);
}
