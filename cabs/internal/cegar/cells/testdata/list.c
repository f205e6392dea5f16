// A list that grows and shrinks anywhere.
#include "common.h"
struct node *head;
void *insert(void *arg) {
    struct node *n = malloc(sizeof *n), *before = 0, *at;
    LOCK(m);
    for (at = head; at && MAYBE; at = at->next) before = at;
    n->next = at;
    if (before) before->next = n;
    else head = n;
    UNLOCK(m);
    return 0;
}
void *delete(void *arg) {
    struct node *before = 0, *at;
    LOCK(m);
    for (at = head; at && MAYBE; at = at->next) before = at;
    if (at && before) before->next = at->next;
    if (at && !before) head = at->next;
    UNLOCK(m);
    free(at);
    return 0;
}
int main(void) { MANY(insert, delete); }
