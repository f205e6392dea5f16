// Unions, and access through a type of another size.
#include <assert.h>
#include <pthread.h>
#include <stddef.h>
#include <stdint.h>

union word { uint32_t all; uint16_t half[2]; uint8_t byte[4]; struct { unsigned low : 3, middle : 14, high : 15; }; };
union word first = {0x04030201}, second = {.byte = {[2] = 7}}, table[3] = {[1].half[1] = 9};
union { float real; uint32_t bits; } one = {1.0f};
struct tagged { char tag; union { int number; int *place; double real; char text[11]; } as; };
struct node { long name; long key; struct link { struct link *next; } link; };
struct __attribute__((packed)) header { char kind; int length; short check; };
_Alignas(8) char pool[48];
__thread union word own = {.half = {1, 2}};
int target = 5;

static union word swapped(union word w) { return (union word){.half = {w.half[1], w.half[0]}}; }

static void copy(void *to, const void *from, size_t n) {
    for (size_t i = 0; i < n; i++) ((char *)to)[i] = ((const char *)from)[i];
}

static void unions(void) {
    assert(first.byte[0] == 1 && first.half[1] == 0x0403 && second.all == 0x70000 && table[1].all == 0x90000);
    assert(one.bits == 0x3f800000 && own.all == 0x20001);
    for (int i = 0; i < 3; i++) table[i].byte[i] = 0xf0 + i;
    assert(table[0].all == 0xf0 && table[1].all == 0x9f100 && table[2].half[1] == 0xf2);
    first.middle = 0x3fff;
    assert(first.all == 0x0403fff9 && first.low == 1 && first.high == 0x201);
    assert(swapped(first).all == 0xfff90403);

    struct tagged t = {'p', {.place = &target}}, u = t;
    assert(*u.as.place == 5);
    u.as.text[9] = 'x', u.as.number = -2;
    assert(u.as.text[0] == -2 && u.as.text[3] == -1 && u.as.text[9] == 'x');
}

static void casts(void) {
    long long wide = 0x1122334455667788;
    short *halves = (short *)&wide;
    halves[1] = -1;
    assert(wide == 0x11223344ffff7788 && ((int *)&wide)[1] == 0x11223344);
    int pair[2] = {1, 2};
    assert(*(long long *)pair == 0x200000001);
    _Bool flag = 0;
    *(char *)&flag = 1;
    assert(flag && *(unsigned char *)&flag == 1);

    unsigned char packet[] = {7, 1, 2, 0, 0, 0xff, 0xff};
    struct header *h = (struct header *)packet;
    assert(h->kind == 7 && h->length == 0x201 && h->check == -1);
    h->length += 0xff;
    assert(packet[1] == 0 && packet[2] == 3);
}

static void pointers(void) {
    struct node a = {'a', 40, {0}}, b = {0};
    struct node *pooled = (struct node *)pool + 1;
    pooled->key = 2, pooled->link.next = &a.link;
    struct node *outer = (struct node *)((char *)pooled->link.next - offsetof(struct node, link));
    assert(outer->key + pooled->key == 42);
    copy(&b, pooled, sizeof b);
    assert(b.link.next == &a.link && b.key == 2);

    static struct { int count; pthread_mutex_t lock; } guarded;
    pthread_mutex_lock(&guarded.lock);
    for (size_t i = 0; i < sizeof guarded; i++) ((char *)&guarded)[i] = 0;
    assert(pthread_mutex_trylock(&guarded.lock) == 0);
}

int main(void) {
    unions();
    casts();
    pointers();
    assert((int)(0.5 * 10) == 5 && (int)-2.9f == -2 && 1 / 4.0 == 0.25 && !0.0);
    REACHED;
}
