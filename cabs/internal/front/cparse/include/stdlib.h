#pragma once
#include <sys/types.h>
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647
void abort(void), exit(int), _Exit(int), srand(unsigned), free(void *);
int rand(void), abs(int), atoi(const char *), atexit(void (*)(void));
long random(void), labs(long), atol(const char *), strtol(const char *, char **, int);
long long llabs(long long);
char *getenv(const char *);
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), *aligned_alloc(size_t, size_t);
