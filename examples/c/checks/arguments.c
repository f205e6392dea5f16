// Each worker is told its number, in a block of its own that it frees.
// check: all
// expect: safe
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum { WORKERS = 4 };

void *worker(void *argument) {
    int number = *(int *)argument;
    free(argument);
    printf("worker %d\n", number);
    return NULL;
}

int main(void) {
    pthread_t threads[WORKERS];
    for (int i = 0; i < WORKERS; i++) {
        int *number = malloc(sizeof *number);
        if (number == NULL)
            exit(EXIT_FAILURE);
        *number = i;
        pthread_create(&threads[i], NULL, worker, number);
    }
    for (int k = 0; k < WORKERS; k++)
        pthread_join(threads[k], NULL);
}
