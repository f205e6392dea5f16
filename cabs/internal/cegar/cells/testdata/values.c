// Values that go from array to array, none of them 5.
#include "common.h"
int in[100], out[100];
void *fill(void *arg) {
    unsigned i = BELOW(100);
    LOCK(m);
    in[i] = MAYBE ? 4 : 6;
    UNLOCK(m);
    return 0;
}
void *copy(void *arg) {
    unsigned i = BELOW(100), j = BELOW(100);
    LOCK(m);
    assert(out[i] != 5);
    out[j] = in[i];
    UNLOCK(m);
    return 0;
}
int main(void) { MANY(fill, copy); }
