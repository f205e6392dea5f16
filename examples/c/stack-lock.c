// A stack under a mutex, with nodes from a pool. After a push it is empty only if a thread has popped.
// expect: safe
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

#define NIL 0
#define NODES 2

struct node {
    int item;
    atomic_int below;
};

struct node pool[NODES + 1];
atomic_int top = NIL;
atomic_bool popped;
int used;
pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

int allocate(void) {
    pthread_mutex_lock(&lock);
    int node = used < NODES ? ++used : NIL;
    pthread_mutex_unlock(&lock);
    return node;
}

bool push(int item) {
    int node = allocate();
    if (node == NIL)
        return false;
    pool[node].item = item;
    pthread_mutex_lock(&lock);
    pool[node].below = top;
    top = node;
    pthread_mutex_unlock(&lock);
    return true;
}

int pop(void) {
    pthread_mutex_lock(&lock);
    int node = top;
    if (node != NIL) {
        popped = true;
        top = pool[node].below;
    }
    pthread_mutex_unlock(&lock);
    return node == NIL ? -1 : pool[node].item;
}

void *worker(void *unused) {
    if (rand() > RAND_MAX / 2) {
        pop();
        return NULL;
    }
    if (push(rand()))
        assert(top != NIL || popped);
    return NULL;
}

int main(void) {
    pthread_t thread;
    for (;;)
        pthread_create(&thread, NULL, worker, NULL);
}
