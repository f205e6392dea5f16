// A linked queue with nodes from two sites.
#include "common.h"
struct node *head, *tail;
void enqueue(void) {
    struct node *n = malloc(sizeof *n);
    n->next = 0;
    LOCK(m);
    if (tail) tail->next = n;
    if (!tail) head = n;
    tail = n;
    UNLOCK(m);
}
void *produce(void *arg) {
    enqueue();
    enqueue();
    return 0;
}
void *consume(void *arg) {
    LOCK(m);
    struct node *n = head;
    if (n) head = n->next;
    if (!head) tail = 0;
    UNLOCK(m);
    free(n);
    return 0;
}
int main(void) { MANY(produce, consume); }
