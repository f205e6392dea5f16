#pragma once
#define _STDDEF_H
#include <bits/null.h>
#include <bits/size_t.h>
#include <bits/wchar_t.h>
typedef __PTRDIFF_TYPE__ ptrdiff_t;
typedef struct { _Alignas(16) char __bytes[__SIZEOF_LONG__ == 8 ? 32 : 48]; } max_align_t;
#define offsetof(type, member) __builtin_offsetof(type, member)

#pragma sapa unsupported _ANSI_STDDEF_H _BSD_PTRDIFF_T_ _GCC_MAX_ALIGN_T _GCC_PTRDIFF_T _PTRDIFF_T _PTRDIFF_T_
#pragma sapa unsupported _PTRDIFF_T_DECLARED _STDDEF_H_ _T_PTRDIFF _T_PTRDIFF_
