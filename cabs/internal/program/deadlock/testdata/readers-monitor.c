// Readers and writers in a monitor.
// BUG deadlocks with 2
#include <pthread.h>
#include <stdlib.h>
pthread_mutex_t lock;
pthread_cond_t changed;
int readers, writing;
void *read_it(void *arg) {
    pthread_mutex_lock(&lock);
    while (writing) pthread_cond_wait(&changed, &lock);
    readers++;
    pthread_mutex_unlock(&lock);
    pthread_mutex_lock(&lock);
    if (--readers == 0 && !BUG) pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&lock);
    return NULL;
}
void *write_it(void *arg) {
    pthread_mutex_lock(&lock);
    while (writing || readers) pthread_cond_wait(&changed, &lock);
    writing = 1;
    pthread_mutex_unlock(&lock);
    pthread_mutex_lock(&lock);
    writing = 0;
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&lock);
    return NULL;
}
int main(void) {
    pthread_t t;
    while (rand()) pthread_create(&t, NULL, read_it, NULL);
    while (rand()) pthread_create(&t, NULL, write_it, NULL);
    pthread_exit(NULL);
}
