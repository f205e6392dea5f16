// A monitor hands out three permits.
// BUG deadlocks with 4
#include <pthread.h>
#include <stdlib.h>
pthread_mutex_t lock;
pthread_cond_t returned;
int permits = 3;
void *work(void *arg) {
    pthread_mutex_lock(&lock);
    while (permits == 0) pthread_cond_wait(&returned, &lock);
    permits--;
    pthread_mutex_unlock(&lock);
    pthread_mutex_lock(&lock);
    permits++;
    if (!BUG) pthread_cond_signal(&returned);
    pthread_mutex_unlock(&lock);
    return NULL;
}
int main(void) {
    pthread_t t;
    while (rand()) pthread_create(&t, NULL, work, NULL);
    pthread_exit(NULL);
}
