// Each thread joins the one that was started before it.
// BUG deadlocks with 1
#include <pthread.h>
#include <stdlib.h>
void *follow(void *before) {
    pthread_join((pthread_t)before, NULL);
    return NULL;
}
int main(void) {
    pthread_t last = pthread_self();
    while (rand()) pthread_create(&last, NULL, follow, (void *)last);
    if (BUG) pthread_join(last, NULL);
    pthread_exit(NULL);
}
