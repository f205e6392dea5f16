// A block that is freed once its users have been joined.
#include "common.h"
int *total;
void *work(void *arg) {
    LOCK(m);
    *total = 1;
    UNLOCK(m);
    return 0;
}
int main(void) {
    pthread_t ids[1024];
    int n = 1 + BELOW(1024);
    total = malloc(sizeof *total);
    for (int i = 0; i < n; i++) {
        pthread_create(&ids[i], 0, work, 0);
    }
    for (int i = 0; i < n; i++) {
        pthread_join(ids[i], 0);
    }
    free(total);
}
