#pragma once
#define _STDLIB_H 1
#include <alloca.h>
#include <bits/null.h>
#include <bits/wait_status.h>
#include <bits/wchar_t.h>
#include <sys/types.h>
#ifdef __USE_GNU
#include <bits/locale_t.h>
#endif
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647
#define MB_CUR_MAX (__ctype_get_mb_cur_max())
size_t __ctype_get_mb_cur_max(void);
typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t;
typedef struct { long long quot, rem; } lldiv_t;

__attribute__((__noreturn__)) void abort(void), exit(int), _Exit(int), quick_exit(int);
int atexit(void (*)(void)), at_quick_exit(void (*)(void)), system(const char *);
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), *reallocarray(void *, size_t, size_t);
void *aligned_alloc(size_t, size_t), *valloc(size_t), free(void *);
int posix_memalign(void **, size_t, size_t);
int rand(void), rand_r(unsigned *);
long random(void), lrand48(void), mrand48(void), nrand48(unsigned short *);
double drand48(void), erand48(unsigned short *);
void srand(unsigned), srandom(unsigned), srand48(long);
int abs(int), atoi(const char *);
long labs(long), atol(const char *), strtol(const char *, char **, int);
long long llabs(long long), atoll(const char *), strtoll(const char *, char **, int);
unsigned long strtoul(const char *, char **, int);
unsigned long long strtoull(const char *, char **, int);
float strtof(const char *, char **);
double atof(const char *), strtod(const char *, char **);
long double strtold(const char *, char **);
div_t div(int, int);
ldiv_t ldiv(long, long);
lldiv_t lldiv(long long, long long);
char *getenv(const char *), *realpath(const char *, char *), *mkdtemp(char *);
int setenv(const char *, const char *, int), unsetenv(const char *), putenv(char *), mkstemp(char *);
void qsort(void *, size_t, size_t, int (*)(const void *, const void *));
void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *));
int mblen(const char *, size_t), mbtowc(wchar_t *, const char *, size_t), wctomb(char *, wchar_t);
size_t mbstowcs(wchar_t *, const char *, size_t), wcstombs(char *, const wchar_t *, size_t);
