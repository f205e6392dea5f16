// The thread that opens the gate is started last, so that a bound may keep it from running.
// BUG deadlocks with 3
#include <pthread.h>
#include <stdlib.h>
pthread_mutex_t lock;
pthread_cond_t opened;
int is_open;
void *enter(void *arg) {
    pthread_mutex_lock(&lock);
    while (!is_open) pthread_cond_wait(&opened, &lock);
    pthread_mutex_unlock(&lock);
    return NULL;
}
void *open_gate(void *arg) {
    pthread_mutex_lock(&lock);
    is_open = 1;
    pthread_mutex_unlock(&lock);
    BUG ? pthread_cond_signal(&opened) : pthread_cond_broadcast(&opened);
    return NULL;
}
int main(void) {
    pthread_t t;
    while (rand()) pthread_create(&t, NULL, enter, NULL);
    pthread_create(&t, NULL, open_gate, NULL);
    pthread_exit(NULL);
}
