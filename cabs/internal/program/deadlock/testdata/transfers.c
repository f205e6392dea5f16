// Transfers between any two accounts lock the lower number first.
// BUG deadlocks with 2
#include <pthread.h>
#include <stdlib.h>
#define ACCOUNTS 100
struct account { pthread_mutex_t lock; int cents; } accounts[ACCOUNTS];
void *teller(void *arg) {
    for (int i = 0; i < 1000; i++) {
        int from = rand() % ACCOUNTS, to = rand() % ACCOUNTS;
        if (from == to) continue;
        pthread_mutex_lock(&accounts[BUG || from < to ? from : to].lock);
        pthread_mutex_lock(&accounts[BUG || from < to ? to : from].lock);
        accounts[from].cents--, accounts[to].cents++;
        pthread_mutex_unlock(&accounts[from].lock);
        pthread_mutex_unlock(&accounts[to].lock);
    }
    return NULL;
}
int main(void) {
    pthread_t t;
    while (rand()) pthread_create(&t, NULL, teller, NULL);
    pthread_exit(NULL);
}
