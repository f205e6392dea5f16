// A function that locks calls another that locks.
// BUG deadlocks with 1
#include <pthread.h>
#include <stdlib.h>
pthread_mutex_t lock;
int total;
void add(void) {
    pthread_mutex_lock(&lock);
    total++;
    pthread_mutex_unlock(&lock);
}
void *add_twice(void *arg) {
    pthread_mutex_lock(&lock);
    add(), add();
    pthread_mutex_unlock(&lock);
    return NULL;
}
int main(void) {
    pthread_t t;
    pthread_mutexattr_t kind;
    pthread_mutexattr_init(&kind);
    pthread_mutexattr_settype(&kind, BUG ? PTHREAD_MUTEX_NORMAL : PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&lock, &kind);
    while (rand()) pthread_create(&t, NULL, add_twice, NULL);
    pthread_exit(NULL);
}
