// Transfers between any two accounts. All take the two locks in the same order.
// check: races,deadlock
// expect: safe
#include <pthread.h>
#include <stdlib.h>

enum { ACCOUNTS = 3, CLERKS = 3 };

struct account { pthread_mutex_t lock; int balance; } accounts[ACCOUNTS];

void *clerk(void *unused) {
    int from = rand() % ACCOUNTS, to = rand() % ACCOUNTS;
    if (from == to)
        return NULL;
    pthread_mutex_lock(&accounts[from < to ? from : to].lock);
    pthread_mutex_lock(&accounts[from < to ? to : from].lock);
    accounts[from].balance -= 10;
    accounts[to].balance += 10;
    pthread_mutex_unlock(&accounts[to].lock);
    pthread_mutex_unlock(&accounts[from].lock);
    return NULL;
}

int main(void) {
    pthread_t clerks[CLERKS];
    for (int i = 0; i < ACCOUNTS; i++)
        pthread_mutex_init(&accounts[i].lock, NULL);
    for (int i = 0; i < CLERKS; i++)
        pthread_create(&clerks[i], NULL, clerk, NULL);
    for (int i = 0; i < CLERKS; i++)
        pthread_join(clerks[i], NULL);
}
