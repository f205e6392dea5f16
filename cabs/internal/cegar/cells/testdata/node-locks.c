// A list that only grows, with a lock in each node.
#include "common.h"
struct door { pthread_mutex_t key; int inside; struct door *next; } *doors;
void *add(void *arg) {
    struct door *d = malloc(sizeof *d);
    pthread_mutex_init(&d->key, 0);
    d->inside = 0;
    LOCK(m);
    d->next = doors;
    doors = d;
    UNLOCK(m);
    return 0;
}
void *visit(void *arg) {
    LOCK(m);
    struct door *d = doors;
    UNLOCK(m);
    for (; d; d = d->next) {
        LOCK(d->key);
        d->inside++;
        assert(d->inside == 1);
        d->inside--;
        UNLOCK(d->key);
    }
    return 0;
}
int main(void) { MANY(add, visit); }
