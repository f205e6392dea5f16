// Cells that share a few locks.
#include "common.h"
int inside[1024];
pthread_mutex_t locks[16];
void *visit(void *arg) {
    unsigned i = BELOW(1024);
    LOCK(locks[i % 16]);
    inside[i]++;
    assert(inside[i] == 1);
    inside[i]--;
    UNLOCK(locks[i % 16]);
    return 0;
}
int main(void) { MANY(visit, visit); }
