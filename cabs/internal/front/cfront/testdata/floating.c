/* Integers that pass through floating types, and floating variables that never change. */
#include <assert.h>
#include <limits.h>

const double million = 1e6;
double half = 0.5;
int thousand = million / 1000;
int below(int i, double limit) { return i < limit; }

unsigned hash;
#define NOTE(x) hash = hash * 67 + (x)
#define ALL(a, b) NOTE(((a) < (b)) | ((a) <= (b)) << 1 | ((a) > (b)) << 2 | ((a) >= (b)) << 3 | ((a) == (b)) << 4 | ((a) != (b)) << 5);
#define BOTH(a, b) ALL(a, b) ALL(b, a)
#define AGAINST(n) BOTH(n, 0.0) BOTH(n, -half) BOTH(n, 2.5f) BOTH(n, -2.5) BOTH(n, 3.0) BOTH(n, 127.5) BOTH(n, 1e7f) BOTH(n, -128.0) \
    BOTH(n, 2147483647.0) BOTH(n, -2147483648.5) BOTH(n, 4294967296.0) BOTH(n, 1e30) BOTH(n, -1 / 0.0) BOTH(n, 0.0 / 0.0)
long long samples[] = {0, -1, 2, 3, -2, -3, 127, 128, 9999999, 10000000, INT_MAX, INT_MIN, 1LL << 32, LLONG_MAX, LLONG_MIN};

int main(void) {
    for (int i = 0; i < sizeof samples / sizeof *samples; i++) {
        long long n = samples[i];
        AGAINST((signed char)n) AGAINST((int)n) AGAINST((unsigned)n) AGAINST(n) AGAINST((unsigned long long)n)
        BOTH((double)(int)n, (unsigned)n) BOTH((float)(short)n, i)
        assert((int)(double)(int)n == (int)n && (long long)(long double)(unsigned)n == (unsigned)n && !(double)n == !n);
    }
    assert(hash == 715875771u);

    int i = 7;
    double twice = 2 * million;
    assert(thousand == 1000 && (int)twice == 2000000 && below(i, 7.5) && !below(i, half));
    REACHED;
}
