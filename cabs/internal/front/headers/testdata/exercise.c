/* Prints what the function-like macros compute. The output must not depend on whose headers are used. */
#include <ctype.h>
#include <float.h>
#include <math.h>
#include <sched.h>
#include <setjmp.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/wait.h>

#define SHOW(e) printf("%s = %lld in %d bytes\n", #e, (long long)(e), (int)sizeof(e))

static void versions(void) {
    for (int major = 1; major < 14; major++)
        for (int minor = 0; minor < 20; minor++) {
            SHOW(__GLIBC_PREREQ(major, __GLIBC_MINOR__ + minor - 10));
            SHOW(__GNUC_PREREQ(__GNUC__ + major - 7, __GNUC_MINOR__ + minor));
        }
}

static void characters(void) {
    for (int c = EOF; c < 256; c++) {
        SHOW(isalnum(c)), SHOW(isalpha(c)), SHOW(isascii(c)), SHOW(isblank(c)), SHOW(iscntrl(c)), SHOW(isdigit(c));
        SHOW(isgraph(c)), SHOW(islower(c)), SHOW(isprint(c)), SHOW(ispunct(c)), SHOW(isspace(c)), SHOW(isupper(c));
        SHOW(isxdigit(c)), SHOW(toascii(c));
    }
}

static void statuses_and_modes(void) {
    for (int i = 0; i < 512; i++) {
        int s = i < 256 ? i : (i - 256) * 257;
        SHOW(WEXITSTATUS(s)), SHOW(WSTOPSIG(s)), SHOW(WTERMSIG(s)), SHOW(WCOREDUMP(s));
        SHOW(WIFEXITED(s)), SHOW(WIFSIGNALED(s)), SHOW(WIFSTOPPED(s)), SHOW(WIFCONTINUED(s));
    }
    for (mode_t m = 0644; m < 0400000; m += 010000)
        SHOW(S_ISREG(m)), SHOW(S_ISDIR(m)), SHOW(S_ISLNK(m)), SHOW(S_ISCHR(m)), SHOW(S_ISBLK(m)), SHOW(S_ISFIFO(m)), SHOW(S_ISSOCK(m));
}

static void byte_orders(void) {
    uint64_t x = 0x8182838485868788;
    SHOW(htobe16(x)), SHOW(htole16(x)), SHOW(be16toh(x)), SHOW(le16toh(x));
    SHOW(htobe32(x)), SHOW(htole32(x)), SHOW(be32toh(x)), SHOW(le32toh(x));
    SHOW(htobe64(x)), SHOW(htole64(x)), SHOW(be64toh(x)), SHOW(le64toh(x));
}

static void floats(void) {
    double samples[] = {0, -1, FLT_TRUE_MIN, DBL_TRUE_MIN, DBL_MAX, INFINITY, -INFINITY, NAN};
    for (int i = 0; i < 8; i++) {
        double x = samples[i];
        SHOW(fpclassify(x)), SHOW(fpclassify((float)x)), SHOW(fpclassify((long double)x));
        SHOW(isnan(x)), SHOW(isinf(x)), SHOW(isfinite(x)), SHOW(isnormal(x));
    }
}

static void times(void) {
    struct timeval samples[] = {{0, 0}, {0, 1}, {1, 0}, {1, 999999}, {2, 500000}}, out;
    for (struct timeval *a = samples; a < samples + 5; a++)
        for (struct timeval *b = samples; b < samples + 5; b++) {
            SHOW(timerisset(a)), SHOW(timercmp(a, b, <)), SHOW(timercmp(a, b, >=)), SHOW(timercmp(a, b, !=));
            timeradd(a, b, &out);
            SHOW(out.tv_sec), SHOW(out.tv_usec);
            timersub(a, b, &out);
            SHOW(out.tv_sec), SHOW(out.tv_usec);
            timerclear(&out);
            SHOW(out.tv_sec), SHOW(out.tv_usec);
        }
}

static void show_bytes(const void *start, size_t size) {
    for (const unsigned char *byte = start; size--; byte++) SHOW(*byte);
}

static void sets(void) {
    fd_set files = {{-1}};
    FD_ZERO(&files);
    for (int i = 0; i < FD_SETSIZE; i += 3) FD_SET(i, &files);
    for (int i = 0; i < FD_SETSIZE; i += 5) FD_CLR(i, &files);
    for (int i = 0; i < FD_SETSIZE; i++) SHOW(FD_ISSET(i, &files));
    show_bytes(&files, sizeof files);
#ifdef _GNU_SOURCE
    cpu_set_t cpus = {{1}};
    CPU_ZERO(&cpus);
    for (int i = 0; i < 1100;) CPU_SET(i += 3, &cpus);
    for (int i = 0; i < 1100;) CPU_CLR(i += 5, &cpus);
    for (int i = -1; i < 1100;) SHOW(CPU_ISSET(i++, &cpus));
    SHOW(CPU_COUNT(&cpus));
    show_bytes(&cpus, sizeof cpus);
#endif
}

static void jumps(void) {
    jmp_buf plain;
    sigjmp_buf masked;
    if (!setjmp(plain)) longjmp(plain, 1);
    if (!sigsetjmp(masked, 1)) siglongjmp(masked, 1);
    char *room = alloca(8);
    SHOW(room[7] = 1);
}

static void atomics(void) {
    atomic_short a = ATOMIC_VAR_INIT(1);
    short old = 0;
    atomic_init(&a, 2), SHOW(atomic_load(&a));
    atomic_store(&a, 3), SHOW(atomic_load_explicit(&a, memory_order_acquire));
    atomic_store_explicit(&a, 4, memory_order_release), SHOW(kill_dependency(a));
    SHOW(atomic_exchange(&a, 5)), SHOW(atomic_exchange_explicit(&a, 6, memory_order_relaxed));
    for (int i = 0; i < 2; i++) SHOW(atomic_compare_exchange_strong(&a, &old, 7)), SHOW(old);
    for (int i = 0; i < 2; i++) SHOW(atomic_compare_exchange_weak(&a, &old, 8)), SHOW(old);
    for (int i = 0; i < 2; i++) SHOW(atomic_compare_exchange_strong_explicit(&a, &old, 9, memory_order_acq_rel, memory_order_relaxed));
    for (int i = 0; i < 2; i++) SHOW(atomic_compare_exchange_weak_explicit(&a, &old, 10, memory_order_acq_rel, memory_order_relaxed));
    SHOW(atomic_fetch_add(&a, 7)), SHOW(atomic_fetch_sub(&a, 3)), SHOW(atomic_fetch_or(&a, 5));
    SHOW(atomic_fetch_and(&a, 27)), SHOW(atomic_fetch_xor(&a, 6)), SHOW(a);

    int cells[4];
    int *_Atomic p = cells;
    atomic_fetch_add(&p, 4), SHOW((char *)p - (char *)cells);
    atomic_flag flag = ATOMIC_FLAG_INIT;
    SHOW(atomic_flag_test_and_set(&flag)), SHOW(atomic_flag_test_and_set(&flag));
    atomic_flag_clear(&flag), SHOW(atomic_flag_test_and_set(&flag));
}

int main(void) {
    versions(), characters(), statuses_and_modes(), byte_orders(), floats(), times(), sets(), jumps(), atomics();
}
