// A reader lets go before it writes.
// BUG deadlocks with 1
#include <pthread.h>
#include <stdlib.h>
pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
int cached;
void *look_up(void *arg) {
    pthread_rwlock_rdlock(&lock);
    if (!cached) {
        if (!BUG) pthread_rwlock_unlock(&lock);
        pthread_rwlock_wrlock(&lock);
        cached = 1;
    }
    pthread_rwlock_unlock(&lock);
    return NULL;
}
int main(void) {
    pthread_t t;
    while (rand()) pthread_create(&t, NULL, look_up, NULL);
    pthread_exit(NULL);
}
