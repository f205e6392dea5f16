// The lock is free, so the assertion is reached; the range must count towards the limit on initialisers.
#include <assert.h>
#include <pthread.h>
struct { pthread_mutex_t m; } table[100000000] = {[0 ... 99999999] = {PTHREAD_MUTEX_INITIALIZER}};
int main(void) {
    pthread_mutex_lock(&table[1].m);
    assert(0);
}
