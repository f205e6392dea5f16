/* What the macros of glibc's <ctype.h> read, in a preprocessed file. Each table begins at -128. */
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

#define FOUR(f, c) f(c), f(c + 1), f(c + 2), f(c + 3)
#define SIXTEEN(f, c) FOUR(f, c), FOUR(f, c + 4), FOUR(f, c + 8), FOUR(f, c + 12)
#define SIXTY_FOUR(f, c) SIXTEEN(f, c), SIXTEEN(f, c + 16), SIXTEEN(f, c + 32), SIXTEEN(f, c + 48)
#define CASE_TABLE(name, changed) \
    const int **name(void) { \
        static const int cases[384] = { \
            SIXTY_FOUR(, 128), SIXTY_FOUR(, 192), [127] = -1, SIXTY_FOUR(, 0), SIXTY_FOUR(changed, 64), SIXTY_FOUR(, 128), SIXTY_FOUR(, 192) \
        }; \
        static const int *const table = cases + 128; \
        return (const int **)&table; \
    }
CASE_TABLE(__ctype_tolower_loc, TO_LOWER)
CASE_TABLE(__ctype_toupper_loc, TO_UPPER)
