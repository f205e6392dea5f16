// A thread fills an array and then raises a flag.
#include "common.h"
int sizes[300];
_Atomic int filled;
void *fill(void *arg) {
    for (int i = 0; i < 300; i++) {
        sizes[i] = MAYBE ? 4 : 6;
    }
    filled = 1;
    return 0;
}
void *look(void *arg) {
    int i = __VERIFIER_nondet_uint();
    if (filled && i >= 0 && i < 300) assert(sizes[i] > 0);
    return 0;
}
int main(void) {
    pthread_t t;
    pthread_create(&t, 0, fill, 0);
    MANY(look, look);
}
