// One producer and one consumer pass a hundred items through a buffer.
// BUG deadlocks with 2
#include <pthread.h>
#define SLOTS 8
pthread_mutex_t lock;
pthread_cond_t not_full, not_empty;
int count;
void put(void) {
    pthread_mutex_lock(&lock);
    while (count == SLOTS) pthread_cond_wait(&not_full, &lock);
    count++;
    pthread_cond_signal(&not_empty);
    pthread_mutex_unlock(&lock);
}
void get(void) {
    pthread_mutex_lock(&lock);
    while (count == 0) pthread_cond_wait(&not_empty, &lock);
    count--;
    pthread_cond_signal(&not_full);
    pthread_mutex_unlock(&lock);
}
void *produce(void *arg) {
    for (int i = 0; i < 100; i++) put();
    return NULL;
}
void *consume(void *arg) {
    for (int i = 0; i < 100 + BUG; i++) get();
    return NULL;
}
int main(void) {
    pthread_t producer, consumer;
    pthread_create(&producer, NULL, produce, NULL);
    pthread_create(&consumer, NULL, consume, NULL);
    pthread_join(producer, NULL);
    pthread_join(consumer, NULL);
}
