// As many producers as consumers, with one item each.
// BUG deadlocks with 4
#include <pthread.h>
#include <stdlib.h>
#define SLOTS 2
pthread_mutex_t lock;
pthread_cond_t not_full, not_empty;
int count;
void put(void) {
    pthread_mutex_lock(&lock);
    while (count == SLOTS) pthread_cond_wait(&not_full, &lock);
    count++;
    if (!BUG || count == 1) pthread_cond_signal(&not_empty);
    pthread_mutex_unlock(&lock);
}
void get(void) {
    pthread_mutex_lock(&lock);
    while (count == 0) pthread_cond_wait(&not_empty, &lock);
    count--;
    pthread_cond_signal(&not_full);
    pthread_mutex_unlock(&lock);
}
void *produce(void *arg) { put(); return NULL; }
void *consume(void *arg) { get(); return NULL; }
int main(void) {
    pthread_t t;
    while (rand()) {
        pthread_create(&t, NULL, produce, NULL);
        pthread_create(&t, NULL, consume, NULL);
    }
    pthread_exit(NULL);
}
