// Main joins its producers before it tells its consumers to stop.
// BUG deadlocks with 1
#include <pthread.h>
#include <stdlib.h>
pthread_mutex_t lock;
pthread_cond_t changed;
int items, over;
void *produce(void *arg) {
    pthread_mutex_lock(&lock);
    items++;
    pthread_cond_signal(&changed);
    pthread_mutex_unlock(&lock);
    return NULL;
}
void *consume(void *arg) {
    pthread_mutex_lock(&lock);
    while (!over) items ? items-- : pthread_cond_wait(&changed, &lock);
    pthread_mutex_unlock(&lock);
    return NULL;
}
int main(void) {
    pthread_t producers[1000], consumers[1000];
    int p = rand() % 1000, c = rand() % 1000;
    for (int i = 0; i < c; i++) pthread_create(&consumers[i], NULL, consume, NULL);
    for (int i = 0; i < p; i++) pthread_create(&producers[i], NULL, produce, NULL);
    for (int i = 0; i < p; i++) pthread_join(producers[i], NULL);
    pthread_mutex_lock(&lock);
    over = 1;
    if (!BUG) pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&lock);
    for (int i = 0; i < c; i++) pthread_join(consumers[i], NULL);
}
