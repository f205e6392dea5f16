// Treiber's lock-free stack, with nodes from a pool. After a push it is empty only if a thread has popped.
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
atomic_int used;

int allocate(void) {
    int last = atomic_load(&used);
    do {
        if (last >= NODES)
            return NIL;
    } while (!atomic_compare_exchange_weak(&used, &last, last + 1));
    return last + 1;
}

bool push(int item) {
    int node = allocate();
    if (node == NIL)
        return false;
    pool[node].item = item;
    int old = atomic_load(&top);
    do
        atomic_store(&pool[node].below, old);
    while (!atomic_compare_exchange_weak(&top, &old, node));
    return true;
}

int pop(void) {
    int node = atomic_load(&top);
    do {
        if (node == NIL)
            return -1;
        atomic_store(&popped, true);
    } while (!atomic_compare_exchange_weak(&top, &node, atomic_load(&pool[node].below)));
    return pool[node].item;
}

void *worker(void *unused) {
    if (rand() > RAND_MAX / 2) {
        pop();
        return NULL;
    }
    if (push(rand()))
        assert(atomic_load(&top) != NIL || atomic_load(&popped));
    return NULL;
}

int main(void) {
    pthread_t thread;
    for (;;)
        pthread_create(&thread, NULL, worker, NULL);
}
