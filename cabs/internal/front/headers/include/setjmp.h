#pragma once
#define _SETJMP_H 1
#include <bits/sigset.h>
#include <features.h>
typedef struct __jmp_buf_tag {
    long __registers[__SIZEOF_LONG__ == 8 ? 8 : 6];
    int __has_mask;
    __sigset_t __mask;
} jmp_buf[1], sigjmp_buf[1];
int setjmp(jmp_buf), _setjmp(jmp_buf), __sigsetjmp(sigjmp_buf, int);
__attribute__((__noreturn__)) void longjmp(jmp_buf, int), _longjmp(jmp_buf, int), siglongjmp(sigjmp_buf, int);
#define setjmp(env) setjmp(env)
#define sigsetjmp(env, save_mask) __sigsetjmp(env, save_mask)
