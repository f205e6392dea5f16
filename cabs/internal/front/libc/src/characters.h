/* The classes of characters, with the bits that glibc has for them. */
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
