// Main waits until the count of its workers is back at zero.
// BUG deadlocks with 1
#include <pthread.h>
#include <stdlib.h>
pthread_mutex_t lock;
pthread_cond_t idle;
unsigned working;
void *work(void *arg) {
    pthread_mutex_lock(&lock);
    if (--working == BUG) pthread_cond_signal(&idle);
    pthread_mutex_unlock(&lock);
    return NULL;
}
int main(void) {
    pthread_t t;
    for (int n = rand(); n > 0; n--) {
        pthread_mutex_lock(&lock);
        working++;
        pthread_mutex_unlock(&lock);
        pthread_create(&t, NULL, work, NULL);
    }
    pthread_mutex_lock(&lock);
    while (working > 0) pthread_cond_wait(&idle, &lock);
    pthread_mutex_unlock(&lock);
}
