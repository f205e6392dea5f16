#pragma once
#define _STDARG_H
typedef __builtin_va_list va_list;
#define va_start(list, last) __builtin_va_start(list, last)
#define va_arg(list, type) __builtin_va_arg(list, type)
#define va_end(list) __builtin_va_end(list)
#define va_copy(to, from) __builtin_va_copy(to, from)

#pragma sapa unsupported _ANSI_STDARG_H_ _VA_LIST _VA_LIST_ _VA_LIST_DEFINED _VA_LIST_T_H
