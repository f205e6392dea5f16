// A ticket lock whose numbers wrap, with a test-and-set lock around the dispenser.
// One thread at a time is inside.
// The bug: the dispenser hands out a number that is still in use.
// expect: unsafe with 4 threads
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>

#define TICKETS 3

atomic_flag dispensing = ATOMIC_FLAG_INIT;
unsigned next_ticket;
atomic_uint now_serving;
int inside;

unsigned after(unsigned ticket) {
    return (ticket + 1) % TICKETS;
}

unsigned acquire(void) {
    while (atomic_flag_test_and_set(&dispensing))
        ;
    unsigned mine = next_ticket;
    next_ticket = after(mine);
    atomic_flag_clear(&dispensing);
    while (atomic_load(&now_serving) != mine)
        ;
    return mine;
}

void release(unsigned ticket) {
    atomic_store(&now_serving, after(ticket));
}

void *worker(void *unused) {
    for (;;) {
        unsigned ticket = acquire();
        inside++;
        assert(inside == 1);
        inside--;
        release(ticket);
    }
}

int main(void) {
    pthread_t thread;
    for (;;)
        pthread_create(&thread, NULL, worker, NULL);
}
