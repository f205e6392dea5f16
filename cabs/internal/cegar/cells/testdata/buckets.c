// A hash table with a lock for each bucket.
#include "common.h"
struct node *table[64];
pthread_mutex_t locks[64];
void *put(void *arg) {
    unsigned i = BELOW(64);
    struct node *n = malloc(sizeof *n);
    n->value = 0;
    LOCK(locks[i]);
    n->next = table[i];
    table[i] = n;
    UNLOCK(locks[i]);
    return 0;
}
void *touch(void *arg) {
    unsigned i = BELOW(64);
    LOCK(locks[i]);
    for (struct node *at = table[i]; at; at = at->next) {
        at->value = 1;
        at->value = 0;
    }
    UNLOCK(locks[i]);
    return 0;
}
int main(void) { MANY(put, touch); }
