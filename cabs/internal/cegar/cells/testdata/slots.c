// Blocks that change hands through an array.
#include "common.h"
int *slots[100];
void *give(void *arg) {
    unsigned i = BELOW(100);
    int *item = malloc(sizeof *item), *old = 0;
    *item = 1;
    LOCK(m);
    old = slots[i];
    slots[i] = item;
    UNLOCK(m);
    free(old);
    return 0;
}
void *take(void *arg) {
    unsigned i = BELOW(100);
    LOCK(m);
    int *item = slots[i];
    slots[i] = 0;
    UNLOCK(m);
    if (item) assert(*item == 1);
    free(item);
    return 0;
}
int main(void) { MANY(give, take); }
