// Any number of producers and consumers run for ever. With one condition variable, a signal may wake the wrong kind.
// BUG deadlocks with 3
#include <pthread.h>
#include <stdlib.h>
#define SLOTS (BUG ? 1 : 4)
pthread_mutex_t lock;
pthread_cond_t not_full, not_empty;
#if BUG
#define not_empty not_full
#endif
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
    for (;;) put();
}
void *consume(void *arg) {
    for (;;) get();
}
int main(void) {
    pthread_t t;
    do pthread_create(&t, NULL, produce, NULL); while (rand());
    do pthread_create(&t, NULL, consume, NULL); while (rand());
    pthread_join(t, NULL);
}
