/* Braces that are left out, designators, ranges and compound literals. */
#include <assert.h>
#include <pthread.h>
struct point { int x, y; };
struct line { struct point from, to; char name[4]; unsigned : 3, bits : 2; };
struct { union { int a[2]; char c; } u; int x, y; } walked = {0, 0, 7};
struct line elided[] = {1, 2, 3, 4, "abcd", 5, {.to.y = 6, "x"}, [3].to = {7}, 'q'};
struct line again = {.from = {1, 2}, .to = {3, 4}, .from = {5}, .to.x = 6, .name = "abc", .name[1] = 'X'};
struct { int a; struct { int b; struct { int c, d; }; }; int e; } anonymous = {.c = 1, 2, 3};
int ranges[8] = {[1 ... 5] = 2, [3] = 0, 9, [6] 4};
struct line nested[4] = {[1].to.x = 5, [0 ... 2].to.y = 1, [1 ... 2].name[0 ... 1] = 7, 8};
struct point shared[3] = {[0 ... 2] = {1, 2}, [1].y = 3};
struct { pthread_mutex_t m; } locks[100000] = {[0 ... 99999] = {PTHREAD_MUTEX_INITIALIZER}};
char braced[] = {"ab"}, table[][3] = {"ab", {'c'}, 'd', 'e'};
unsigned short wide[] = u"ab";
int scalar = {{3}}, tentative[], *second = (int[]){1, 2} + 1, *inner = &shared[1].y;
struct point old = {y: 2}, copied = (struct point){3, 4};
struct point surplus = {1, 2, 3};
const int limit = 5;
int derived = limit * 2;
int calls;
int next(void) { return ++calls; }
struct point make(int x) { return (struct point){x, x + 1}; }

int main(void) {
    assert(walked.x == 7 && walked.y == 0 && sizeof elided / sizeof *elided == 4);
    assert(elided[0].to.y == 4 && elided[0].name[3] == 'd' && elided[0].bits == 1 && elided[1].to.y == 6 && elided[1].name[0] == 'x');
    assert(elided[3].to.x == 7 && elided[3].name[0] == 'q' && elided[2].from.x == 0);
    assert(again.from.x == 5 && again.from.y == 0 && again.to.x == 6 && again.to.y == 4 && again.name[1] == 'X' && again.name[2] == 'c');
    assert(anonymous.b == 0 && anonymous.d == 2 && anonymous.e == 3);
    assert(ranges[2] == 2 && ranges[3] == 0 && ranges[4] == 9 && ranges[5] == 2 && ranges[6] == 4);
    assert(nested[1].to.x == 5 && nested[0].to.x == 0 && nested[2].to.y == 1 && nested[1].name[1] == 7 && !nested[1].name[2] && nested[2].name[2] == 8);
    assert(shared[0].y == 2 && shared[1].x == 1 && *inner == 3 && shared[2].y == 2);
    assert(sizeof braced == 3 && sizeof table == 9 && table[2][1] == 'e' && sizeof wide == 6 && wide[1] == 'b');
    assert(scalar == 3 && tentative[0] == 0 && *second == 2 && old.y == 2 && copied.x == 3 && surplus.y == 2 && derived == 10);

    int once[3] = {[0 ... 2] = next()}, dropped[1] = {[0] = next(), [0] = 8};
    assert(calls == 1 && once[2] == 1 && dropped[0] == 8);
    struct line whole = {make(1), 3, 4};
    assert(whole.from.y == 2 && whole.to.x == 3 && make(5).y == 6 && (calls ? whole : again).name[0] == 0);
    int i = 0, both[2] = {i++, i++};
    assert(i == 2 && both[0] + both[1] == 1);
    struct point *p = 0;
round:
    p = &(struct point){p ? p->x + 1 : 1, 0};
    if (++i < 5) goto round;
    assert(p->x == 3);
    REACHED;
}
