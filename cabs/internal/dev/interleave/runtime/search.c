/* Depth-first search of all schedules, with no reduction. Threads are coroutines, and a state is a copy of the
   global data and of the used part of each stack. */
#include "world.h"
#include <stdio.h>
#include <sys/time.h>

enum { MOST_DEPTH = 1000, SLOTS = 1 << 19, SECONDS = 3 };

extern char __data_start[], _end[];
int model_main(void);

struct world world;

/* This lies on the real stack, so it is no part of a state. */
static struct search {
    char *stacks, *scheduler;
    uint64_t *seen;
    int running, choice, findings, states_left;
} *search;

void swap(char **save, char *resume);
__asm__("swap: push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15; mov %rsp, (%rdi);"
        "mov %rsi, %rsp; pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp; ret");
enum { SAVED_REGISTERS = 6 };

int self(void) { return search->running; }
void note(enum finding finding) { search->findings |= finding; }

int take(struct step step) {
    struct thread *t = &world.threads[self()];
    t->next = step, t->live = __builtin_frame_address(0);
    swap(&t->saved, search->scheduler);
    return search->choice;
}

static bool never(void *object, int thread) { return false; }

void stop(enum finding finding) {
    note(finding);
    for (;;) take((struct step){.ready = never});
}

static void enter(void) {
    struct thread *t = &world.threads[self()];
    leave(t->start(t->argument));
}

void start(void *(*function)(void *), void *argument) {
    char *top = search->stacks + (world.started + 1) * STACK_BYTES;
    void **frame = (void **)top - 2 - SAVED_REGISTERS;
    memset(frame, 0, top - (char *)frame);
    frame[SAVED_REGISTERS] = enter;
    world.threads[world.started++] = (struct thread){.top = top, .live = top, .saved = (char *)frame, .start = function, .argument = argument};
}

struct piece { char *at; size_t size; };

static int pieces(struct piece all[]) {
    int count = 0;
    all[count++] = (struct piece){__data_start, _end - __data_start};
    for (struct thread *t = world.threads; t < world.threads + world.started; t++)
        if (!t->ended) all[count++] = (struct piece){t->saved, t->top - t->saved};
    return count;
}

static bool is_new(struct piece all[], int count) {
    uint64_t hash = 1;
    for (int i = 0; i < count; i++)
        for (uint64_t *word = (uint64_t *)all[i].at; (char *)word < all[i].at + all[i].size; word++) {
            __uint128_t product = (__uint128_t)(hash ^ *word ^ 0x2545f4914f6cdd1d) * 0x9e3779b97f4a7c15;
            hash = product ^ product >> 64;
        }
    size_t slot = hash % SLOTS;
    while (search->seen[slot] && search->seen[slot] != hash) slot = (slot + 1) % SLOTS;
    bool new = !search->seen[slot];
    search->seen[slot] = hash;
    return new;
}

static bool is_ready(int id) {
    struct step *next = &world.threads[id].next;
    return !next->ready || next->ready(next->object, id);
}

static bool conflict(struct step *a, struct step *b) {
    return a->size && b->size && a->at < b->at + b->size && b->at < a->at + a->size &&
           (a->writes || b->writes) && !(a->atomic && b->atomic) && !misuse(a->at, a->size);
}

static void inspect(void) {
    int alive = 0, waiting = 0;
    for (int id = 0; id < world.started; id++) {
        struct thread *t = &world.threads[id];
        if (t->ended) continue;
        alive++, waiting += t->next.waits && !is_ready(id);
        for (struct thread *other = world.threads; other < t; other++)
            if (!other->ended && conflict(&t->next, &other->next)) note(RACE);
    }
    if (alive && waiting == alive && !world.exclusive) note(world.kept ? STANDSTILL : DEADLOCK);
}

static void run(int id, int choice) {
    enum { SWEPT = 512 }; /* what other runs left there would get into new frames */
    struct thread *t = &world.threads[id];
    memset(t->saved - SWEPT, 0, SWEPT);
    search->running = id, search->choice = choice;
    swap(&search->scheduler, t->saved);
    if (t->ended) *t = (struct thread){.top = t->top, .live = t->top, .ended = true, .result = t->result, .claimed = t->claimed};
}

static void explore(int depth) {
    struct piece all[MOST_THREADS + 1];
    int count = pieces(all);
    if (depth > MOST_DEPTH || search->states_left == 0) return note(INCOMPLETE);
    if (!is_new(all, count)) return;
    search->states_left--;
    inspect();
    char *copies[MOST_THREADS + 1];
    for (int i = 0; i < count; i++) copies[i] = memcpy(malloc(all[i].size), all[i].at, all[i].size);
    for (int id = 0; id < world.started; id++) {
        struct thread *t = &world.threads[id];
        if (t->ended || (world.exclusive && world.exclusive != id + 1) || !(is_ready(id) || t->next.spurious)) continue;
        for (int choice = 0; choice == 0 || choice < t->next.choices; choice++) {
            run(id, choice);
            explore(depth + 1);
            for (int i = 0; i < count; i++) memcpy(all[i].at, copies[i], all[i].size);
        }
    }
    for (int i = 0; i < count; i++) free(copies[i]);
}

static void *run_main(void *unused) {
    model_main();
    stop(NOTHING);
}

/* The arguments are the most threads besides main, and the most states. */
int main(int argc, char **argv) {
    /* A loop that touches no memory never comes back. */
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = SECONDS}, NULL);
    search = &(struct search){.stacks = calloc(MOST_THREADS, STACK_BYTES), .seen = calloc(SLOTS, sizeof(uint64_t)), .states_left = atoi(argv[2])};
    world.bound = atoi(argv[1]);
    if (world.bound >= MOST_THREADS || search->states_left > SLOTS / 2) return 2;
    start(run_main, NULL);
    explore(0);
    printf("%d\n", search->findings);
}
