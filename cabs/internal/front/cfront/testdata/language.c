// Every assertion holds, under gcc too, and the last line is reached.
#include <assert.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

enum colour { RED = -1, GREEN, BLUE = 5 };
typedef struct { int x, y; } point;
struct shape {
    char tag;
    point corners[2];
    struct { short depth; bool solid; };
    const char *name;
    double area;
    unsigned bits : 3;
    int sign : 2;
};

int table[] = {1, [3] = 4, 5, [6 ... 7] = 9};
int *middle = &table[3];
struct shape square = {'s', 1, 2, {.y = 4}, .solid = true, .name = "square", 1.5, 9};
char word[8] = "abc", words[2][3] = {"ab", {'c'}};
const int three = 3;
int tentative;
int tentative = 8;
struct link { struct link *next; int item; } last = {0, 2}, first = {&last, 1};

static int twice(int v) { return 2 * v; }
static int negate(int v) { return -v; }
int (*operations[])(int) = {twice, &negate};
int apply(int f(int), int v) { return (*f)(v); }
int old_style(a, b) char a; long b; { return a + b; }
point mirror(point p) { return (point){p.y, p.x}; }
int ticket(void) { static int n = 10; return n++; }
int total(const int values[], int n) { int sum = 0; while (n--) sum += *values++; return sum; }
void exchange(int *a, int *b) { int t = *a; *a = *b; *b = t; }

void initialisers(void) {
    assert(sizeof table == 8 * sizeof(int) && table[1] == 0 && middle[1] == 5 && middle[-3] == 1 && 7[table] == 9);
    assert(square.corners[0].y == 2 && square.corners[1].x == 0 && square.corners[1].y == 4);
    assert(square.solid && square.depth == 0 && square.name[2] == 'u' && square.bits == 1);
    assert(word[2] == 'c' && word[7] == 0 && words[1][0] == 'c' && words[0][1] == 'b' && tentative == 8);
    int n = 3, local[4] = {n, n + 1}, scalar = {7};
    point pair[2] = {mirror((point){1, 2}), [1].y = n};
    assert(local[1] == 4 && local[3] == 0 && scalar == 7 && pair[0].x == 2 && pair[1].x == 0 && pair[1].y == 3);
    int sized[three];
    sized[2] = 6;
    assert(sized[2] == 6);
}

void conversions(void) {
    assert((uint8_t)300 == 44 && (int8_t)200 == -56 && (bool)256 && -1 > 0u && -1LL < 0u);
    assert(-7 / 2 == -3 && -7 % 2 == -1 && -8 >> 1 == -4 && 1u << 31 == 2147483648u && ~0 == -1);
    assert(UINT_MAX + 1 == 0 && INT_MIN < 0 && (1 ? -1 : 0u) > 0 && 'a' == 97 && '\xff' == -1);
    enum colour c = RED;
    assert(c < GREEN && BLUE - 6 < 0 && abs(c) == 1 && _Generic(1u, int: 0, unsigned: 1));
    square.sign = 3;
    assert(square.sign == -1 && square.bits - 2 < 0 && (square.bits = 12) == 4);
    bool b = false;
    b--;
    assert(b == 1 && (0 ?: 4) == 4 && offsetof(point, y) == 4);
}

void pointers(void) {
    int a = 1, b = 2, *p = &a, **pp = &p;
    exchange(*pp, &b);
    assert(a == 2 && b == 1 && total(table, 8) == 28 && &table[5] - middle == 2 && middle > table);
    *(int *)((uintptr_t)p + 0) = 5;
    point *corner = square.corners + 1;
    struct shape *owner = (struct shape *)((char *)&square.name - offsetof(struct shape, name));
    assert(a == 5 && corner->y == 4 && owner->tag == 's');
    int sum = 0;
    for (struct link *l = &first; l; l = l->next)
        sum += l->item;
    assert(sum == 3);
    struct shape copy = square;
    copy.corners[1] = mirror(copy.corners[0]);
    assert(copy.corners[1].x == 2 && square.corners[1].x == 0 && mirror(*corner).x == 4);
    int grid[3][4] = {{0}}, (*row)[4] = grid + 1;
    row[1][a - 2] = 8;
    assert(grid[2][3] == 8);
}

void control(void) {
    assert(operations[0](4) == 8 && apply(operations[1], 4) == -4 && old_style(257, 1L) == 2 && later() == 6);
    ticket();
    assert(ticket() == 11);
    int n = 0, i = 5;
    switch (i % 3) {
        do {
        case 0: n++;
        case 2: n++;
        case 1: n++;
        } while ((i -= 3) > 0);
    }
    assert(n == 5);
again:
    if (--n > 2)
        goto again;
    switch (n) { case 1 ... 3: n = ({ int t = n; t * t; }); break; default: n = 0; }
    assert(n == 4 && (n++, n) == 5 && (n == 0 && n++, n == 5) && (n || n++) && n == 5);
}

int later() { return 6; }

void atomics(void) {
    atomic_llong wide = 1LL << 40;
    _Atomic(int *) cursor = table;
    long long expected = 0;
    assert(atomic_fetch_add(&wide, 1) == 1LL << 40 && !atomic_compare_exchange_strong(&wide, &expected, 7));
    assert(expected == (1LL << 40) + 1 && atomic_compare_exchange_strong(&wide, &expected, 7) && ++wide == 8);
    assert(atomic_exchange(&cursor, middle) == table && *atomic_load(&cursor) == 4);
    atomic_flag flag = ATOMIC_FLAG_INIT;
    assert(!atomic_flag_test_and_set(&flag) && atomic_flag_test_and_set(&flag));
    unsigned char small = 255;
    assert(__sync_add_and_fetch(&small, 2) == 1 && __sync_val_compare_and_swap(&small, 1, 6) == 1);
    assert(__atomic_fetch_nand(&small, 3, __ATOMIC_SEQ_CST) == 6 && small == 253);
}

int main(void) {
    initialisers();
    conversions();
    pointers();
    control();
    atomics();
    REACHED;
}
