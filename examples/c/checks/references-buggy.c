// Readers share a document, and the last to let go of it frees it.
// The bug: a reader takes its reference itself, by when main may have let go of the last one.
// check: memory
// expect: memory with 1 thread
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

enum { READERS = 3 };

struct document { atomic_int references; int pages; };

void release(struct document *document) {
    if (atomic_fetch_sub(&document->references, 1) == 1)
        free(document);
}

void *reader(void *argument) {
    struct document *document = argument;
    document->references++;
    printf("%d pages\n", document->pages);
    release(document);
    return NULL;
}

int main(void) {
    struct document *document = malloc(sizeof *document);
    if (document == NULL)
        return EXIT_FAILURE;
    document->references = 1;
    document->pages = 12;
    for (int i = 0; i < READERS; i++) {
        pthread_t thread;
        pthread_create(&thread, NULL, reader, document);
    }
    release(document);
    pthread_exit(NULL);
}
