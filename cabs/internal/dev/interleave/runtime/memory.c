/* Accesses and the heap. gcc -fsanitize=thread calls the __tsan functions before each access that others might see. */
#include "world.h"

enum { GRAIN = 4, HEAP_GRAINS = 160, JUNK = 0x5a };
enum state { OUTSIDE, FRESH, WRITTEN, FREED };

extern char __executable_start[], _end[];

/* No block is used again, and there is a gap after each. */
static _Alignas(8) char heap[HEAP_GRAINS * GRAIN];
static char states[HEAP_GRAINS];
static int used = 2;

static bool in_heap(const char *at) { return at >= heap && at < heap + sizeof heap; }
static char *state_of(const char *at) { return &states[(at - heap) / GRAIN]; }

enum finding misuse(const char *at, int size) {
    if (in_heap(at)) {
        if (*state_of(at) == FREED) return MEMORY;
        return *state_of(at) == OUTSIDE || *state_of(at + size - 1) == OUTSIDE ? UNDEFINED : NOTHING;
    }
    for (struct thread *t = world.threads; t < world.threads + world.started; t++)
        if (at < t->top && at >= t->top - STACK_BYTES) return at < t->live ? MEMORY : NOTHING;
    return at >= __executable_start && at < _end ? NOTHING : UNDEFINED;
}

/* touch is a use of memory within a step. */
void touch(const void *at, int size, bool writes) {
    world.threads[self()].live = __builtin_frame_address(0);
    if (misuse(at, size)) stop(misuse(at, size));
    for (const char *byte = at; in_heap(byte) && byte < (char *)at + size; byte++) {
        if (writes) *state_of(byte) = WRITTEN;
        if (*state_of(byte) == FRESH) note(UNDEFINED); /* it has any value, and we try one */
    }
}

/* reach is an access as a step of its own. */
void reach(const void *at, int size, bool writes, bool atomic) {
    take((struct step){.at = at, .size = size, .writes = writes, .atomic = atomic || world.exclusive});
    touch(at, size, writes);
}

#define PLAIN(size) \
    void __tsan_read##size(void *at) { reach(at, size, false, false); } \
    void __tsan_write##size(void *at) { reach(at, size, true, false); }
PLAIN(1) PLAIN(2) PLAIN(4) PLAIN(8) PLAIN(16)
void __tsan_read_range(void *at, size_t size) { reach(at, size, false, false); }
void __tsan_write_range(void *at, size_t size) { reach(at, size, true, false); }

#define UPDATE(bits, name, value) \
    uint##bits##_t __tsan_atomic##bits##_##name(uint##bits##_t *at, uint##bits##_t operand) { \
        reach(at, sizeof *at, true, true); \
        uint##bits##_t old = *at; \
        *at = value; \
        return old; \
    }
#define ATOMIC(bits) \
    UPDATE(bits, store, operand) UPDATE(bits, exchange, operand) \
    UPDATE(bits, fetch_add, old + operand) UPDATE(bits, fetch_sub, old - operand) \
    uint##bits##_t __tsan_atomic##bits##_load(uint##bits##_t *at) { return reach(at, sizeof *at, false, true), *at; } \
    int __tsan_atomic##bits##_compare_exchange_strong(uint##bits##_t *at, uint##bits##_t *expected, uint##bits##_t value) { \
        reach(at, sizeof *at, true, true); \
        return *at == *expected ? (*at = value, true) : (*expected = *at, false); \
    }
ATOMIC(8) ATOMIC(32) ATOMIC(64)

void __tsan_init(void) {}
void __ubsan_handle_out_of_bounds(void) { stop(UNDEFINED); }

void *model_malloc(size_t size) {
    if (size > sizeof heap || used + size / GRAIN + 4 > HEAP_GRAINS) stop(INCOMPLETE);
    char *block = heap + used * GRAIN;
    int grains = size ? (size + GRAIN - 1) / GRAIN : 1;
    memset(block, JUNK, grains * GRAIN);
    memset(state_of(block), FRESH, grains);
    used += (grains + 2) & ~1;
    return block;
}

void *model_calloc(size_t count, size_t size) {
    char *block = model_malloc(count * size);
    touch(block, count * size ?: 1, true);
    return memset(block, 0, count * size);
}

void model_free(char *block) {
    if (!block) return;
    take((struct step){});
    if (!in_heap(block)) stop(misuse(block, 1) ?: MEMORY);
    if ((block - heap) % GRAIN || state_of(block)[-1] != OUTSIDE || *state_of(block) == FREED) stop(MEMORY);
    for (; *state_of(block) != OUTSIDE; block += GRAIN) *state_of(block) = FREED, memset(block, 0, GRAIN);
}

/* These two go an int at a time, which is what the generated programs hold. */
void *model_memset(int *to, int byte, size_t size) {
    for (size_t i = 0; i < size / sizeof *to; i++) reach(to + i, sizeof *to, true, false), memset(to + i, byte, sizeof *to);
    return to;
}

void *model_memcpy(int *to, int *from, size_t size) {
    for (size_t i = 0; i < size / sizeof *to; i++) {
        int value = (reach(from + i, sizeof *to, false, false), from[i]);
        reach(to + i, sizeof *to, true, false), to[i] = value;
    }
    return to;
}
