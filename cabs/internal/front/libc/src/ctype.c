/* <ctype.h> and <wctype.h>. A test gives the bit of its class, as glibc's macros do. */
#include <wctype.h>

#define CLASS(name, bit, test) \
    int is##name(int c) { return (test) ? bit : 0; } \
    int isw##name(wint_t c) { return (test) ? bit : 0; }
CLASS(upper, UPPER, IS_UPPER(c))
CLASS(lower, LOWER, IS_LOWER(c))
CLASS(alpha, ALPHA, IS_UPPER(c) || IS_LOWER(c))
CLASS(digit, DIGIT, IS_DIGIT(c))
CLASS(xdigit, XDIGIT, IS_DIGIT(c) || BETWEEN(c | 32, 'a', 'f'))
CLASS(space, SPACE, IS_SPACE(c))
CLASS(print, PRINT, BETWEEN(c, ' ', '~'))
CLASS(graph, GRAPH, IS_GRAPH(c))
CLASS(blank, BLANK, c == ' ' || c == '\t')
CLASS(cntrl, CNTRL, BETWEEN(c, 0, 31) || c == 127)
CLASS(punct, PUNCT, IS_GRAPH(c) && !IS_ALNUM(c))
CLASS(alnum, ALNUM, IS_ALNUM(c))

int isascii(int c) { return BETWEEN(c, 0, 127); }
int toascii(int c) { return c & 127; }
/* glibc takes a negative char, other than EOF, for the unsigned one. */
int tolower(int c) { return BETWEEN(c, -128, -2) ? c & 255 : TO_LOWER(c); }
int toupper(int c) { return BETWEEN(c, -128, -2) ? c & 255 : TO_UPPER(c); }
wint_t towlower(wint_t c) { return TO_LOWER(c); }
wint_t towupper(wint_t c) { return TO_UPPER(c); }
