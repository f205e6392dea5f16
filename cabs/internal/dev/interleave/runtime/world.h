/* What the search and the models of the library share. All global data, the program's and ours, is part of a state. */
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_THREADS = 6, STACK_BYTES = 1 << 15 };

/* In the order of interleave.Findings. */
enum finding { NOTHING, ASSERTION = 1, RACE = 2, DEADLOCK = 4, MEMORY = 8, UNDEFINED = 16, BOUND = 32, STANDSTILL = 64, INCOMPLETE = 128 };

/* What a thread does next. It has no padding, which would tell equal states apart. */
struct step {
    const char *at; /* of an access */
    int size, writes, atomic;
    int choices;
    bool (*ready)(void *object, int thread); /* unless it can always be taken */
    void *object;
    int waits;    /* while it is not ready, in the sense of a deadlock */
    int spurious; /* it may be taken before it is ready */
};

struct thread {
    struct step next;
    char *top, *live, *saved; /* its stack; the program's frames lie above live */
    void *(*start)(void *), *argument, *result, *sleeps_on;
    int calls, ended, claimed; /* by a join or a detach */
};

extern struct world {
    struct thread threads[MOST_THREADS];
    int started, bound, kept; /* from running, by the bound */
    int exclusive;            /* 1 + the thread in an atomic section */
} world;

/* search.c */
int self(void);
int take(struct step); /* lets the others run first, and returns a choice */
void note(enum finding);
_Noreturn void stop(enum finding); /* the thread, for good */
void start(void *(*function)(void *), void *argument);

/* memory.c */
enum finding misuse(const char *at, int size);
void touch(const void *at, int size, bool writes);
void reach(const void *at, int size, bool writes, bool atomic);

/* threads.c */
_Noreturn void leave(void *result);
