// Each worker is told its number.
// The bug: it is given the address of the loop's counter, which main goes on changing.
// check: all
// expect: race with 1 thread
#include <pthread.h>
#include <stdio.h>

enum { WORKERS = 4 };

void *worker(void *argument) {
    int number = *(int *)argument;
    printf("worker %d\n", number);
    return NULL;
}

int main(void) {
    pthread_t threads[WORKERS];
    int i;
    for (i = 0; i < WORKERS; i++)
        pthread_create(&threads[i], NULL, worker, &i);
    for (int k = 0; k < WORKERS; k++)
        pthread_join(threads[k], NULL);
}
