// Nodes that carry blocks, which are read through them more than once.
#include "common.h"
struct carrier { int *item; struct carrier *next; } *top;
void *push(void *arg) {
    struct carrier *n = malloc(sizeof *n);
    n->item = malloc(sizeof(int));
    *n->item = 1;
    LOCK(m);
    n->next = top;
    top = n;
    UNLOCK(m);
    return 0;
}
void *pop(void *arg) {
    LOCK(m);
    struct carrier *n = top;
    if (n) top = n->next;
    UNLOCK(m);
    if (n) assert(*n->item == 1);
    if (n) free(n->item);
    free(n);
    return 0;
}
int main(void) { MANY(push, pop); }
