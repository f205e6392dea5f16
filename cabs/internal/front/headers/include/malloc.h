#pragma once
#define _MALLOC_H 1
#include <stddef.h>
#include <stdio.h>
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), *reallocarray(void *, size_t, size_t);
void *memalign(size_t, size_t), *valloc(size_t), free(void *);
size_t malloc_usable_size(void *);
int malloc_trim(size_t);

#pragma sapa unsupported M_ARENA_MAX M_ARENA_TEST M_CHECK_ACTION M_GRAIN M_KEEP M_MMAP_MAX M_MMAP_THRESHOLD M_MXFAST
#pragma sapa unsupported M_NLBLKS M_PERTURB M_TOP_PAD M_TRIM_THRESHOLD
