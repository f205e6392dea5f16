/* The types of expressions, and the layout of objects. */
#include <assert.h>
#include <stddef.h>
#include <stdint.h>
#define IS(e, T) _Static_assert(_Generic(e, T: 1, default: 0), #e " is " #T)
#define SAME(A, B) _Static_assert(__builtin_types_compatible_p(A, B), #A " is " #B)
#define OTHER(A, B) _Static_assert(!__builtin_types_compatible_p(A, B), #A " is not " #B)
#define LP64 (sizeof(long) == 8)

IS(2147483647, int); IS(0x80000000, unsigned); IS(1lu, unsigned long); IS(1LLU, unsigned long long); IS(0b11, int); IS(017, int);
IS('a', int); IS(u'a', unsigned short); IS(U'a', unsigned); IS(L'a', wchar_t); IS("a", char *); IS(u8"a", char *); IS(1.0f + 1, float);
IS(0x1p3, double); IS(1e3L, long double); IS(1 + 1u, unsigned); IS(1l + 1ll, long long); IS(1ul + 1ull, unsigned long long); IS((char)1 << 1l, int); IS(sizeof 1, size_t);
IS((short)1 ? (char)1 : (_Bool)1, int); IS(!1l, int); IS(1l < 2l, int); IS(-(unsigned short)1, int); IS((1, 2l), long);
IS((int *)0 - (int *)0, ptrdiff_t); IS(1 ? (int *)0 : (void *)0, int *); IS(1 ? (int *)0 : (void *)1, void *);
IS(1 ? (const int *)0 : (volatile int *)0, const volatile int *); IS(1 ? 0 : (char *)0, char *); IS(3l ?: 2, long);
_Static_assert(sizeof(1u + 1l) == sizeof(long) && (-1l < 1u) == LP64 && sizeof 2147483648 == 8 && -1 >> 1 == -1 && -7 / 2 == -3);
OTHER(char, signed char); OTHER(long, long long); OTHER(int *, const int *); SAME(const int, int); SAME(int[], int[3]); OTHER(int[2], int[3]);
SAME(int (*)(), int (*)(int)); OTHER(int (*)(), int (*)(char)); SAME(void (*)(int[3]), void (*)(int *const));
SAME(int (*(*)(void))[3], __typeof__(int[3]) * (*)(void)); OTHER(_Atomic int *, int *);

enum small { S0, S1 }; enum negative { N = -1 }; enum large { L = 0xffffffffu }; enum huge { H = 1ll << 40, H1 };
enum __attribute__((packed)) byte { B = 200 }; enum signedByte { SB = -200 } __attribute__((packed));
enum { FIRST = 1u, BELOW = FIRST - 2 < 0 };
IS(S1, int); IS(L, unsigned); IS(+(enum small)0, unsigned); IS(+(enum negative)0, int); IS(+(enum byte)0, int);
_Static_assert(sizeof(enum huge) == 8 && sizeof H1 == 8 && sizeof(enum byte) == 1 && sizeof(enum signedByte) == 2 && BELOW);

struct fields { unsigned a : 3; int b : 31; unsigned long long c : 40; unsigned d : 32; _Bool e : 1; enum small f : 2; } fields;
IS(+fields.a, int); IS(+fields.d, unsigned); IS(fields.e, _Bool);
struct gap { char c; int : 0; char d; long long : 3; };
struct __attribute__((unused, packed, may_alias)) tight { char c; int n; short bits : 9; };
struct member { char c; int n __attribute__((packed)); _Alignas(16) char d; };
#pragma pack(push, 2)
struct two { char c; long long n; int bits : 30; };
#pragma pack(pop)
struct after { char c; _Atomic long long n; long long m; };
typedef int low __attribute__((aligned(1)));
typedef unsigned half __attribute__((__mode__(__HI__)));
union either { char c[5]; int n : 9; };
struct tail { short n; int rest[]; };
_Static_assert(sizeof(struct gap) == 6 && sizeof(struct tight) == 7 && offsetof(struct member, n) == 1 && sizeof(struct member) == 32);
_Static_assert(sizeof(struct two) == 14 && offsetof(struct after, n) == 8 && _Alignof(long long) == sizeof(long) && __alignof__(long long) == 8);
_Static_assert(sizeof(struct { char c; low n; }) == 5 && sizeof(half) == 2 && sizeof(union either) == 8 && sizeof(struct tail) == 4);
_Static_assert(offsetof(struct { int a[3][4]; }, a[1][2]) == 24 && (size_t)&((struct two *)0)->n == 2 && sizeof(long double) == (LP64 ? 16 : 12));

struct scoped { char v; };
typedef int name;
int narrow(c, p) char c; int *p; { return c + *p; }
int (*rows(int (*from)[3]))[3] { return from + 1; }
int length(int n, int a[static n++]) { return n; }

int main(void) {
    struct scoped outer;
    struct scoped { long long v; };
    name name = sizeof(name);
    assert(sizeof outer == 1 && sizeof(struct scoped) == 8 && name == 4);
    fields.a = 9, fields.c = -1, fields.e = 2, fields.f = 3;
    assert(fields.a == 1 && fields.a - 2 < 0 && fields.d - 1 == 0xffffffff && fields.e == 1 && fields.f == 3);
    assert(fields.c + 1 == 0 && (fields.c << 8) == 0xffffffff00 && fields.c + 1ull == 1ull << 40);
    assert((fields.a = 15) == 7 && (fields.a /= -1) == 1 && fields.a-- == 1 && --fields.a == 7);
    half h = 65535;
    assert(++h == 0 && (enum byte)256 == 0);
    int one = 1, grid[2][3] = {{0}, {5}};
    assert(narrow(257, &one) == 2 && **rows(grid) == 5 && length(1, &one) == 2);
    int n = 3;
    typedef int row[n++];
    row r;
    n = 9;
    assert(sizeof r == 12 && sizeof(row) == 12 && sizeof(char[n++]) == 9 && n == 10);
    __auto_type wide = 1ll << 40;
    const __typeof__(__sync_fetch_and_add(&wide, 1)) old = __sync_fetch_and_add(&wide, 1);
    assert(old == 1ll << 40 && sizeof old == 8 && __builtin_choose_expr(0, 1.0, 2) == 2);
    assert('\377' == -1 && 'ab' == 0x6162 && L'\xff' == 255 && sizeof("\x1" "2" u"é𝄞") == 12 && "\u00e9"[1] == (char)0xa9);
    assert((uint64_t)(int8_t)-1 == UINT64_MAX && sizeof __func__ == 5 && __func__[0] == 'm');
    REACHED;
}
