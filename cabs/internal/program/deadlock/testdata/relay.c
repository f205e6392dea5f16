// One signal opens the gate, and each thread that passes signals the next.
// BUG deadlocks with 2
#include <pthread.h>
#include <stdlib.h>
pthread_mutex_t lock;
pthread_cond_t opened;
int is_open;
void *enter(void *arg) {
    pthread_mutex_lock(&lock);
    while (!is_open) pthread_cond_wait(&opened, &lock);
    if (!BUG) pthread_cond_signal(&opened);
    pthread_mutex_unlock(&lock);
    return NULL;
}
int main(void) {
    pthread_t t;
    while (rand()) pthread_create(&t, NULL, enter, NULL);
    pthread_mutex_lock(&lock);
    is_open = 1;
    pthread_cond_signal(&opened);
    pthread_mutex_unlock(&lock);
    pthread_exit(NULL);
}
