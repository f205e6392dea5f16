// Two of a hundred threads are enough for a deadlock.
// BUG deadlocks with 2
#include <pthread.h>
pthread_mutex_t a, b;
void *work(void *arg) {
    int flip = BUG && (long)arg % 2;
    pthread_mutex_lock(flip ? &b : &a);
    pthread_mutex_lock(flip ? &a : &b);
    pthread_mutex_unlock(&a);
    pthread_mutex_unlock(&b);
    return NULL;
}
int main(void) {
    pthread_t t[100];
    for (long i = 0; i < 100; i++) pthread_create(&t[i], NULL, work, (void *)i);
    for (int i = 0; i < 100; i++) pthread_join(t[i], NULL);
}
