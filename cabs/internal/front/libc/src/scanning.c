/* The directives of scanf, which the front end calls in the order of the format. Each takes a position and returns the next. */
#define EXHAUSTED ((size_t)-1)
#define MISMATCH ((size_t)-2)
#define STOP(at, width) ((width) == UNLIMITED ? UNLIMITED : (at) + (width))
#define HAS(c) (((c) < 64 ? set0 : (c) < 128 ? set1 : (c) < 192 ? set2 : set3) >> (c) % 64 & 1)
#define SET unsigned long long set0, unsigned long long set1, unsigned long long set2, unsigned long long set3

size_t __scan_character(const char *text, size_t at, char wanted) {
    char c = text[at];
    return !c ? EXHAUSTED : c == wanted ? at + 1 : MISMATCH;
}

struct scanned { size_t end; unsigned long long value; };

struct scanned __scan_integer(const char *text, size_t at, size_t width, int base, unsigned long long greatest, _Bool is_signed) {
    if (!text[at]) return (struct scanned){EXHAUSTED};
    struct number n = read_integer(text, at, STOP(at, width), base, greatest, is_signed);
    __model_error_if(n.out_of_range, ERANGE);
    return (struct scanned){n.found ? n.end : MISMATCH, n.value};
}

size_t __scan_floating(const char *text, size_t at, size_t width) {
    if (!text[at]) return EXHAUSTED;
    struct number n = read_floating(text, at, STOP(at, width));
    return n.found ? n.end : MISMATCH;
}

size_t __scan_set(const char *text, size_t at, size_t width, char *to, _Bool stores, _Bool terminates, SET) {
    if (!text[at]) return EXHAUSTED;
    size_t i = 0;
    for (; i < width; i++) {
        unsigned char c = text[at + i];
        if (!c || !HAS(c)) break;
        ONLY_IF(stores, to[i] = c);
    }
    if (i == 0) return MISMATCH;
    ONLY_IF(stores && terminates, __model_terminate(to, i));
    return at + i;
}

/* From a stream, which has at least one character of the set. */
void __scan_any(size_t width, char *to, _Bool terminates, _Bool after_spaces, SET) {
    size_t i = 0;
    do {
        unsigned char c = __model_any_byte();
        __VERIFIER_assume(HAS(c) && !(after_spaces && i == 0 && IS_SPACE(c)));
        to[i++] = c;
    } while (width > 1 && i < width && __model_any_bool());
    ONLY_IF(terminates, __model_terminate(to, i));
}
