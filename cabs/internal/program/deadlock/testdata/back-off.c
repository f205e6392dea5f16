// The orders differ, but one side only tries for its second lock.
// BUG deadlocks with 2
#include <pthread.h>
#include <stdlib.h>
pthread_mutex_t a, b;
void *forwards(void *arg) {
    pthread_mutex_lock(&a);
    pthread_mutex_lock(&b);
    pthread_mutex_unlock(&b);
    pthread_mutex_unlock(&a);
    return NULL;
}
void *backwards(void *arg) {
    for (;;) {
        pthread_mutex_lock(&b);
        if ((BUG ? pthread_mutex_lock(&a) : pthread_mutex_trylock(&a)) == 0) break;
        pthread_mutex_unlock(&b);
    }
    pthread_mutex_unlock(&a);
    pthread_mutex_unlock(&b);
    return NULL;
}
int main(void) {
    pthread_t t;
    while (rand()) pthread_create(&t, NULL, forwards, NULL);
    while (rand()) pthread_create(&t, NULL, backwards, NULL);
    pthread_exit(NULL);
}
