/* <ctype.h>. A test gives the bit of its class, as glibc's macros do, which read the tables below. */
enum {
    UPPER = 0x100, LOWER = 0x200, ALPHA = 0x400, DIGIT = 0x800, XDIGIT = 0x1000, SPACE = 0x2000,
    PRINT = 0x4000, GRAPH = 0x8000, BLANK = 1, CNTRL = 2, PUNCT = 4, ALNUM = 8
};
#define BETWEEN(c, low, high) ((unsigned)(c) - (low) <= (high) - (low))
#define IS_UPPER(c) BETWEEN(c, 'A', 'Z')
#define IS_LOWER(c) BETWEEN(c, 'a', 'z')
#define IS_DIGIT(c) BETWEEN(c, '0', '9')
#define IS_GRAPH(c) BETWEEN(c, '!', '~')
#define IS_ALNUM(c) (IS_UPPER(c) || IS_LOWER(c) || IS_DIGIT(c))
#define IS_SPACE(c) ((c) == ' ' || BETWEEN(c, '\t', '\r'))
#define TO_LOWER(c) (IS_UPPER(c) ? (c) | 32 : (c))
#define TO_UPPER(c) (IS_LOWER(c) ? (c) & ~32 : (c))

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

#define FROM_TO(low, high) [128 + low ... 128 + high]
#define LETTER (PRINT | GRAPH | ALNUM | ALPHA)
const unsigned short **__ctype_b_loc(void) {
    static const unsigned short classes[384] = {
        FROM_TO(0, 31) = CNTRL, FROM_TO('\t', '\t') = CNTRL | SPACE | BLANK, FROM_TO('\n', '\r') = CNTRL | SPACE,
        FROM_TO(' ', ' ') = PRINT | SPACE | BLANK, FROM_TO('!', '~') = PRINT | GRAPH | PUNCT, FROM_TO(127, 127) = CNTRL,
        FROM_TO('0', '9') = PRINT | GRAPH | ALNUM | DIGIT | XDIGIT,
        FROM_TO('A', 'F') = LETTER | UPPER | XDIGIT, FROM_TO('G', 'Z') = LETTER | UPPER,
        FROM_TO('a', 'f') = LETTER | LOWER | XDIGIT, FROM_TO('g', 'z') = LETTER | LOWER,
    };
    static const unsigned short *const table = classes + 128;
    return (const unsigned short **)&table;
}
