// A producer and two consumers share a mailbox for one letter, and one condition variable.
// check: races,deadlock
// expect: safe
#include <pthread.h>
#include <stdbool.h>

pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
bool full;

void make_full(bool wanted) {
    pthread_mutex_lock(&lock);
    while (full == wanted)
        pthread_cond_wait(&changed, &lock);
    full = wanted;
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&lock);
}

void *consumer(void *unused) {
    for (;;)
        make_full(false);
}

int main(void) {
    pthread_t first, second;
    pthread_create(&first, NULL, consumer, NULL);
    pthread_create(&second, NULL, consumer, NULL);
    for (;;)
        make_full(true);
}
