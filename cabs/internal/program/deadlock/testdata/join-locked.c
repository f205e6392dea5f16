// Main joins any number of threads, and holds no lock that they need.
// BUG deadlocks with 1
#include <pthread.h>
#include <stdlib.h>
pthread_mutex_t lock;
void *work(void *arg) {
    pthread_mutex_lock(&lock);
    pthread_mutex_unlock(&lock);
    return NULL;
}
int main(void) {
    int n = rand() % 1000;
    pthread_t t[1000];
    pthread_mutex_lock(&lock);
    for (int i = 0; i < n; i++) pthread_create(&t[i], NULL, work, NULL);
    if (!BUG) pthread_mutex_unlock(&lock);
    for (int i = 0; i < n; i++) pthread_join(t[i], NULL);
}
