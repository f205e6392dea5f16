// Each thread fills a cell, which main reads after the joins.
#include "common.h"
long results[1024];
void *work(void *arg) {
    long i = (long)arg;
    results[i] = i + 1;
    return 0;
}
int main(void) {
    pthread_t ids[1024];
    int n = 1 + BELOW(1024);
    for (long i = 0; i < n; i++) {
        pthread_create(&ids[i], 0, work, (void *)i);
    }
    for (long i = 0; i < n; i++) {
        pthread_join(ids[i], 0);
        assert(results[i] == i + 1);
    }
}
