// A barrier of the program's own, for any number of threads.
// BUG deadlocks with 3
#include <pthread.h>
#include <stdlib.h>
pthread_mutex_t lock;
pthread_cond_t all_here;
int parties, arrived;
void *meet(void *arg) {
    pthread_mutex_lock(&lock);
    if (++arrived == parties) BUG ? pthread_cond_signal(&all_here) : pthread_cond_broadcast(&all_here);
    while (arrived < parties) pthread_cond_wait(&all_here, &lock);
    pthread_mutex_unlock(&lock);
    return NULL;
}
int main(void) {
    pthread_t t;
    parties = rand();
    for (int i = 0; i < parties; i++) pthread_create(&t, NULL, meet, NULL);
    pthread_exit(NULL);
}
