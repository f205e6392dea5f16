// Threads that enter a block in a table, look at the others, and leave.
#include "common.h"
int *slots[100];
void *visit(void *arg) {
    unsigned i = BELOW(100), other = BELOW(100);
    int *item = malloc(sizeof *item);
    *item = 1;
    LOCK(m);
    slots[i] = item;
    UNLOCK(m);
    LOCK(m);
    if (slots[other]) assert(*slots[other] == 1);
    slots[i] = 0;
    UNLOCK(m);
    free(item);
    return 0;
}
int main(void) { MANY(visit, visit); }
