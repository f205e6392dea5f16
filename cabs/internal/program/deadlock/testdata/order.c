// Three locks, always taken in one order.
// BUG deadlocks with 2
#include <pthread.h>
#include <stdlib.h>
pthread_mutex_t a, b, c;
void both(pthread_mutex_t *first, pthread_mutex_t *second) {
    pthread_mutex_lock(first);
    pthread_mutex_lock(second);
    pthread_mutex_unlock(first);
    pthread_mutex_unlock(second);
}
void *work(void *arg) {
    while (rand()) {
        both(&c, &a);
        both(&a, &b);
        both(BUG ? &a : &c, BUG ? &c : &b);
    }
    return NULL;
}
int main(void) {
    pthread_t t;
    while (rand()) pthread_create(&t, NULL, work, NULL);
    pthread_exit(NULL);
}
