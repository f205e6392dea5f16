#pragma once
#define _ERR_H 1
#include <features.h>
void warn(const char *, ...), warnx(const char *, ...);
void vwarn(const char *, __builtin_va_list), vwarnx(const char *, __builtin_va_list);
__attribute__((__noreturn__)) void err(int, const char *, ...), errx(int, const char *, ...);
__attribute__((__noreturn__)) void verr(int, const char *, __builtin_va_list), verrx(int, const char *, __builtin_va_list);
