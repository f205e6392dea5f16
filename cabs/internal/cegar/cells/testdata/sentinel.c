// A queue that starts with a node of main's, and always keeps one.
#include "common.h"
struct node *head, *tail;
void *produce(void *arg) {
    struct node *n = malloc(sizeof *n);
    n->next = 0;
    LOCK(m);
    tail->next = n;
    tail = n;
    UNLOCK(m);
    return 0;
}
void *consume(void *arg) {
    LOCK(m);
    struct node *old = head, *first = old->next;
    if (first) head = first;
    UNLOCK(m);
    if (first) free(old);
    return 0;
}
int main(void) {
    head = tail = malloc(sizeof *head);
    head->next = 0;
    MANY(produce, consume);
}
