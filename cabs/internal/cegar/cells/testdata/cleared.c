// A list that is freed node by node.
#include "common.h"
struct node *top;
void *push(void *arg) {
    struct node *n = malloc(sizeof *n);
    LOCK(m);
    n->next = top;
    top = n;
    UNLOCK(m);
    return 0;
}
void *clear(void *arg) {
    LOCK(m);
    for (struct node *at = top, *rest; at; at = rest) {
        rest = at->next;
        free(at);
    }
    top = 0;
    UNLOCK(m);
    return 0;
}
int main(void) { MANY(push, clear); }
