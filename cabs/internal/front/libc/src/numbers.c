/* Numbers from text, and the arithmetic of <stdlib.h> and <math.h> that has two results. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>

#define DIGIT_OF(c) (IS_DIGIT(c) ? (c) - '0' : BETWEEN((c) | 32, 'a', 'z') ? ((c) | 32) - 'a' + 10 : 36)
#define UNLIMITED ((size_t)-1)

struct number {
    unsigned long long value;
    size_t end;
    _Bool found, bare_prefix, out_of_range;
};

size_t __skip_spaces(const char *text, size_t at) {
    for (;; at++) {
        char c = text[at];
        if (!IS_SPACE(c)) return at;
    }
}

/* Reads an integer from at, and stops before stop. The greatest value is odd, and a signed one may be one less than its negation. */
static struct number read_integer(const char *text, size_t at, size_t stop, int given_base, unsigned long long greatest, _Bool is_signed) {
#define AT(i) (stop == UNLIMITED || (i) < stop ? text[i] : 0)
    char first = AT(at);
    _Bool negative = first == '-', prefixed = 0, exceeds = 0;
    if (negative || first == '+') at++;
    unsigned chosen = 10;
    ONLY_IF((given_base == 0 || given_base == 16) && AT(at) == '0', {
        prefixed = (AT(at + 1) | 32) == 'x';
        chosen = prefixed ? 16 : 8;
        at += 2 * prefixed;
    });
#define BASE (given_base ? (unsigned)given_base : chosen)
    size_t start = at;
    unsigned long long value = 0;
    for (;; at++) {
        char c = AT(at);
        unsigned digit = DIGIT_OF(c);
        if (digit >= BASE) break;
        exceeds |= value > ULLONG_MAX / BASE || value * BASE + digit < digit;
        value = value * BASE + digit;
    }
    unsigned long long limit = greatest + (is_signed && negative);
    exceeds |= value > limit;
    value = !exceeds ? (negative ? -value : value) : is_signed && negative ? -limit : limit;
    return (struct number){value, at, prefixed || at > start, prefixed && at == start, exceeds};
}

static unsigned long long to_integer(const char *text, char **end, int base, unsigned long long greatest, _Bool is_signed) {
    __model_guard(base == 0 || BETWEEN(base, 2, 36), "this base is invalid, which is not supported");
    struct number n = read_integer(text, __skip_spaces(text, 0), UNLIMITED, base, greatest, is_signed);
    __model_error_if(n.out_of_range, ERANGE);
    IF_GIVEN(end, *end = (char *)text + (n.found ? n.end - n.bare_prefix : 0));
    return n.value;
}

long strtol(const char *text, char **end, int base) { return to_integer(text, end, base, LONG_MAX, 1); }
long long strtoll(const char *text, char **end, int base) { return to_integer(text, end, base, LLONG_MAX, 1); }
unsigned long strtoul(const char *text, char **end, int base) { return to_integer(text, end, base, ULONG_MAX, 0); }
unsigned long long strtoull(const char *text, char **end, int base) { return to_integer(text, end, base, ULLONG_MAX, 0); }
int atoi(const char *text) { return to_integer(text, NULL, 10, LONG_MAX, 1); }
long atol(const char *text) { return to_integer(text, NULL, 10, LONG_MAX, 1); }
long long atoll(const char *text) { return to_integer(text, NULL, 10, LLONG_MAX, 1); }

/* Finds the end of a floating-point number. That is exact for digits and a point, but not for exponents, inf or nan. */
static struct number read_floating(const char *text, size_t at, size_t stop) {
    _Bool found = 0, point = 0;
    char c = AT(at);
    if (c == '-' || c == '+') at++;
    for (;; at++) {
        c = AT(at);
        if (!IS_DIGIT(c) && (c != '.' || point)) break;
        found |= c != '.', point |= c == '.';
    }
    c |= 32;
    if (found ? c == 'e' || c == 'x' : c == 'i' || c == 'n') {
        while (__model_inexact_int() && AT(at)) at++;
        found = __model_inexact_int();
    }
    return (struct number){.end = at, .found = found};
}

double strtod(const char *text, char **end) {
    __model_read_string(text);
    IF_GIVEN(end, {
        struct number n = read_floating(text, __skip_spaces(text, 0), UNLIMITED);
        *end = (char *)text + (n.found ? n.end : 0);
    });
    __model_error_if(__model_inexact_int(), ERANGE);
    return __model_inexact_double();
}

float strtof(const char *text, char **end) { return strtod(text, end); }
long double strtold(const char *text, char **end) { return strtod(text, end); }
double atof(const char *text) { return strtod(text, NULL); }

div_t div(int a, int b) { return (div_t){a / b, a % b}; }
ldiv_t ldiv(long a, long b) { return (ldiv_t){a / b, a % b}; }
lldiv_t lldiv(long long a, long long b) { return (lldiv_t){a / b, a % b}; }
int ffs(int n) { return __builtin_ffs(n); }

double frexp(double x, int *exponent) { return *exponent = __model_inexact_int(), __model_inexact_double(); }
double modf(double x, double *whole) { return *whole = __model_inexact_double(); }

/* These are any, as rand() is. */
int rand_r(unsigned *seed) { return *seed ^= __model_inexact_int(), rand(); }
long lrand48(void) { return rand(); }
long mrand48(void) { return (int)__model_any_unsigned(); }
void srand48(long seed) {}

double erand48(unsigned short *state) {
    state[0] ^= __model_inexact_int(), state[1] ^= __model_inexact_int(), state[2] ^= __model_inexact_int();
    return __model_inexact_double();
}
