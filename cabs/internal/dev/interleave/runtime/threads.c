/* The life of threads and of the process, and the verifier's functions. */
#include "world.h"

enum { FIRST_ID = 0x7100, KEPT_ID = 0x71ff, MOST_KEPT = 2 };

int pthread_create(pthread_t *id, const pthread_attr_t *attributes, void *(*function)(void *), void *argument) {
    reach(id, sizeof *id, true, false);
    if (world.started <= world.bound) {
        *id = FIRST_ID + world.started;
        start(function, argument);
        return 0;
    }
    if (world.kept == MOST_KEPT) stop(NOTHING); /* more would only repeat these */
    note(BOUND), world.kept++, *id = KEPT_ID;
    return 0;
}

/* claim returns the thread that a join or a detach names, or null for one that never runs. */
static struct thread *claim(pthread_t id) {
    take((struct step){});
    if (id == KEPT_ID) return NULL;
    if (id - FIRST_ID >= world.started || id - FIRST_ID == self() || world.threads[id - FIRST_ID].claimed++) stop(UNDEFINED);
    return &world.threads[id - FIRST_ID];
}

static bool has_ended(void *thread, int id) { return thread && ((struct thread *)thread)->ended; }

int pthread_join(pthread_t id, void **result) {
    struct thread *t = claim(id);
    take((struct step){.ready = has_ended, .object = t, .waits = true});
    if (result) reach(result, sizeof *result, true, false), *result = t->result;
    return 0;
}

int pthread_detach(pthread_t id) { return claim(id), 0; }

void leave(void *result) {
    world.threads[self()].ended = true, world.threads[self()].result = result;
    world.exclusive = 0;
    stop(NOTHING);
}

void pthread_exit(void *result) { take((struct step){}), leave(result); }

void __tsan_func_entry(void *caller) { world.threads[self()].calls++; }

/* The return of a thread's own function is a step, since its locals end with it. That of main ends the process. */
void __tsan_func_exit(void) {
    if (--world.threads[self()].calls > 0) return;
    if (self() == 0) stop(NOTHING);
    take((struct step){});
}

/* A thread that is about to end the process need never do so: that only takes runs away, and it does not wait. */
void model_exit(int status) { stop(NOTHING); }
void __assert_fail(void) { stop(ASSERTION); }

void __VERIFIER_assume(int holds) {
    if (!holds) stop(NOTHING);
}

void __VERIFIER_atomic_begin(void) {
    if (world.exclusive) stop(INCOMPLETE); /* nested sections are not modelled */
    take((struct step){});
    world.exclusive = self() + 1;
}

void __VERIFIER_atomic_end(void) {
    if (!world.exclusive) stop(UNDEFINED);
    world.exclusive = 0;
}

bool __VERIFIER_nondet_bool(void) { return take((struct step){.choices = 2}); }
int rand(void) { return take((struct step){.choices = 3}); }

/* This is a number of threads, up to one that the bound cuts short. */
int __VERIFIER_nondet_int(void) { return take((struct step){.choices = world.bound + 2}); }
