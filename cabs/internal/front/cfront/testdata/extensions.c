/* Statements, builtins and GNU's extensions. */
#include <assert.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>
#define TWICE(x) ({ __label__ done; int r = 0; if (!(x)) goto done; r = 2 * (x); done: r; })
#define ADD(a, ...) (a __VA_OPT__(+) __VA_ARGS__)
extern inline __attribute__((gnu_inline)) int replaced(void) { return 1; }
int replaced(void) { return 2; }
__attribute__((weak, section(".data.mine"))) int present = 3;
int magnitude(int) __asm__("abs");
static void nothing(void) {}
implicit(n) { return n + 1; }
struct pair { int a, b; };
_Atomic struct pair both;

int duff(int n) {
    int rounds = 0;
    switch (n % 2) {
    case 0: do { rounds++;
    case 1: rounds++; } while ((n -= 2) > 0);
    }
    return rounds;
}

int classify(unsigned char c) {
    switch (c) {
    case -1: return 9;
    case 'a' ... 'z': [[fallthrough]];
    case '_': __attribute__((fallthrough));
    case 255: return 1;
    default:
    }
    return 0;
}

int main(void) {
    int x = 2, digraphs<:2:> = <%1, 2%>;
    assert(TWICE(x) + TWICE(0) == 4 && ADD(1) == 1 && ADD(1, 2) == 3 && digraphs[1] == 2 && (x++ ?: 7) == 2 && x == 3);
    assert(replaced() == 2 && present == 3 && magnitude(-4) == 4 && implicit(1) == 2 && later(3) == 6);
    assert(duff(5) == 5 && classify('q') && classify(255) == 1 && !classify('A'));
    x ? nothing() : (void)0;
    (**&nothing)();
    for (struct { int i; } s = {0}; s.i < 2; s.i++) x += ({ if (s.i) break; 10; });
    assert(x == 13);
    double mean = x / 2 + 0.5;
    mean *= 2;
    void *bytes = digraphs;
    assert(*(int *)(bytes + sizeof(int)) == 2 && sizeof(void) == 1 && __extension__ 1);

    assert(__builtin_popcountll(-1ll) == 64 && __builtin_parity(x) == 1 && __builtin_clz(x) == 28 && __builtin_ctzl(8) == 3 && __builtin_ffs(12) == 3);
    assert(__builtin_bswap16(0x1234) == 0x3412 && __builtin_bswap64(x) == 13ull << 56 && __builtin_expect(x, 0) == 13 && __builtin_labs(-5) == 5);
    assert(__builtin_constant_p(2 + 3) && !__builtin_constant_p(x));
    int sum;
    unsigned char small;
    unsigned long long product;
    assert(__builtin_add_overflow(INT_MAX, x, &sum) && sum == INT_MIN + 12 && !__builtin_sub_overflow(x, 20, &sum) && sum == -7);
    assert(__builtin_mul_overflow(1ull << 63, 2, &product) && product == 0 && __builtin_sub_overflow(1, 2, &small) && small == 255);

    char c = 127;
    int *p = digraphs;
    assert(__atomic_add_fetch(&c, 1, __ATOMIC_SEQ_CST) == -128 && __sync_nand_and_fetch(&c, -1) == 127 && sizeof __sync_fetch_and_or(&c, 0) == 1);
    assert(__atomic_add_fetch(&p, sizeof *p, __ATOMIC_SEQ_CST) == digraphs + 1 && *__atomic_load_n(&p, __ATOMIC_SEQ_CST) == 2);
    struct pair seen = atomic_load(&both), wanted = {1, 2};
    assert(atomic_compare_exchange_strong(&both, &seen, wanted) && !atomic_compare_exchange_strong(&both, &seen, wanted) && seen.b == 2);
    atomic_flag flag = ATOMIC_FLAG_INIT;
    assert(!atomic_flag_test_and_set(&flag) && atomic_flag_test_and_set(&flag));
    __asm__ __volatile__("" ::: "memory");
    REACHED;
}

int later(int n) { return 2 * n; }
