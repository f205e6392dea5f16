// An early return must unlock too. The lock is on the heap.
// BUG deadlocks with 2
#include <pthread.h>
#include <stdlib.h>
struct stock { pthread_mutex_t lock; int left; } *stock;
void *buy(void *arg) {
    pthread_mutex_lock(&stock->lock);
    if (stock->left == 0) {
        if (!BUG) pthread_mutex_unlock(&stock->lock);
        return NULL;
    }
    stock->left--;
    pthread_mutex_unlock(&stock->lock);
    return NULL;
}
int main(void) {
    pthread_t t;
    stock = malloc(sizeof *stock);
    stock->left = rand();
    pthread_mutex_init(&stock->lock, NULL);
    while (rand()) pthread_create(&t, NULL, buy, NULL);
    pthread_exit(NULL);
}
