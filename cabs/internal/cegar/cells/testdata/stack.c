// A linked stack whose nodes are filled and freed outside the lock.
#include "common.h"
struct node *top;
void *push(void *arg) {
    struct node *n = malloc(sizeof *n);
    n->value = 1;
    LOCK(m);
    n->next = top;
    top = n;
    UNLOCK(m);
    return 0;
}
void *pop(void *arg) {
    LOCK(m);
    struct node *n = top;
    if (n) top = n->next;
    UNLOCK(m);
    if (n) assert(n->value == 1);
    free(n);
    return 0;
}
int main(void) { MANY(push, pop); }
