// Transfers lock the account with the lower number first, which main gives out in a loop.
// BUG deadlocks with 2
#include <pthread.h>
#include <stdlib.h>
#define ACCOUNTS 4
struct account { int number; pthread_mutex_t lock; } accounts[ACCOUNTS];
void transfer(struct account *from, struct account *to) {
    if (from == to) return;
    pthread_mutex_lock(from->number < to->number ? &from->lock : &to->lock);
    pthread_mutex_lock(from->number < to->number ? &to->lock : &from->lock);
    pthread_mutex_unlock(&from->lock);
    pthread_mutex_unlock(&to->lock);
}
void *teller(void *arg) {
    transfer(&accounts[rand() % ACCOUNTS], &accounts[rand() % ACCOUNTS]);
    return NULL;
}
int main(void) {
    pthread_t t;
    for (int i = 0; i < ACCOUNTS; i++) accounts[i].number = BUG ? i / 2 : i;
    while (rand()) pthread_create(&t, NULL, teller, NULL);
    pthread_exit(NULL);
}
