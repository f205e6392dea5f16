/* Each line must come out as it does from gcc. */
#define EMPTY
#define STR(x) #x
#define XSTR(x) STR(x)
#define CAT(a, b) a##b
#define XCAT(a, b) CAT(a, b)
#define ID(x) x

/* Recursion stops, and rescanning takes in what follows. */
#define self self + 1
#define ping(x) x * pong
#define pong(x) ping(x)
#define outer inner(outer)
#define inner(x) x inner
#define open ID(
self ID(self) ping(2)(9) outer(1) ID(ID)(3) ID EMPTY (4) ID(ID EMPTY (5)) open 6)
#define DEFER(m) m EMPTY
#define again() again_later
DEFER(again)() ID(DEFER(again)())

/* Strings keep one space for any white space. */
STR(a   b /* */ "c\n" '\\' d) STR() STR( x ) XSTR(a EMPTY b) XSTR(ID(a)ID(b)) XSTR(ID( a ) ID(b)) XSTR(-ID(-)) STR(a
b)

/* Pasting, with empty operands too. */
CAT(,) CAT(1,) CAT(,x) CAT(+,+) CAT(L,"x") CAT(1e,+) CAT(<,<=) XCAT(XCAT(a,b),c) CAT(EMP,TY) CAT(EMPTY,EMPTY) CAT(a b,c d)
#define THREE(a, b, c) a ## b ## c
THREE(,,) THREE(1,,3) THREE(,2,) - EMPTY -

/* Variable arguments. */
#define OPT(a, ...) (a __VA_OPT__(+ (__VA_ARGS__)) #__VA_ARGS__)
#define GNU(a, rest...) g(a, ##rest)
#define ONLY(...) h(0, ##__VA_ARGS__)
#define GLUE(a, ...) a ## __VA_OPT__(x) #__VA_OPT__(a  b)
#define COUNT(...) NTH(__VA_ARGS__, 3, 2, 1, 0)
#define NTH(a, b, c, n, ...) n
OPT(1) OPT(1,) OPT(1, EMPTY) OPT(1, 2, (3, 4)) GNU(4) GNU(4,) GNU(4, ID(5)) ONLY() ONLY(1) GLUE(p) GLUE(p, 1) COUNT(a, (b, c))

/* Conditions compute in 64 bits, and skip what they need not evaluate. */
#if -1 > 0u && (1 ? -1 : 0u) > 0 && '\377' < 0 && 'ab' == 0x6162 && 0b11 == 3 && 010 == 8 && (2 || 1 / 0) && !(0 && 1 % 0)
arithmetic
#endif
#if -1 >> 63 == -1 && 18446744073709551615 > 0 && (0u < 1) - 2 < 0 && !0u - 2 < 0 && (-1 << 1u) < 0 && -7 % 2 == -1 && 1 << -1 == 0 && (1, 0) == 0
signs
#endif
#define KNOWN defined(EMPTY) && defined ID && !defined nothing
#if KNOWN && nothing == 0 && ID(1) && defined __has_include && defined __LINE__ && __has_include(<stdio.h>) && !__has_include("no such file")
definitions
#endif
#if 0
it's skipped, #and "not closed
#if 1
#else
#unknown
#endif
#elifndef EMPTY
wrong
#elifdef EMPTY
second
#elif 1 / 0
#else
wrong
#endif

/* Lines and directives. */
sp\
liced // a comment \
that goes on
ID(
#ifdef EMPTY
within
#endif
) __LINE__ __COUNTER__ __COUNTER__ __INCLUDE_LEVEL__
%:define DIGRAPH(a) a %:%: 2
/* before */ # /* within */ define SPACED (x)
#
DIGRAPH(x) SPACED 0x1e+1 1.e-x .5 a...b $dollar é
#pragma push_macro("EMPTY")
#undef EMPTY
EMPTY
#pragma pop_macro("EMPTY")
EMPTY
#line 100 "other.c"
__LINE__ __FILE__
#define HEADER <limits.h>
#include HEADER
#if INT_MAX == 2147483647 && __GNUC__ && __x86_64__
included
#endif
