// A pool of any size takes jobs until it is shut down.
// BUG deadlocks with 2
#include <pthread.h>
#include <stdlib.h>
pthread_mutex_t lock;
pthread_cond_t changed;
int jobs, closing;
void *serve(void *arg) {
    for (;;) {
        pthread_mutex_lock(&lock);
        while (jobs == 0 && !closing) pthread_cond_wait(&changed, &lock);
        if (jobs == 0) break;
        jobs--;
        pthread_mutex_unlock(&lock);
    }
    pthread_mutex_unlock(&lock);
    return NULL;
}
int main(void) {
    int n = rand() % 1000;
    pthread_t *t = malloc(n * sizeof *t);
    for (int i = 0; i < n; i++) pthread_create(&t[i], NULL, serve, NULL);
    for (int i = rand(); i > 0; i--) {
        pthread_mutex_lock(&lock);
        jobs++;
        pthread_cond_signal(&changed);
        pthread_mutex_unlock(&lock);
    }
    pthread_mutex_lock(&lock);
    closing = 1;
    BUG ? pthread_cond_signal(&changed) : pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&lock);
    for (int i = 0; i < n; i++) pthread_join(t[i], NULL);
}
