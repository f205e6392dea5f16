#pragma once
#include <limits.h>
typedef signed char int8_t, int_least8_t;
typedef unsigned char uint8_t, uint_least8_t;
#define INT8_MIN SCHAR_MIN
#define INT8_MAX SCHAR_MAX
#define UINT8_MAX UCHAR_MAX
typedef signed short int16_t, int_least16_t;
typedef unsigned short uint16_t, uint_least16_t;
#define INT16_MIN SHRT_MIN
#define INT16_MAX SHRT_MAX
#define UINT16_MAX USHRT_MAX
typedef signed int int32_t, int_least32_t;
typedef unsigned int uint32_t, uint_least32_t;
#define INT32_MIN INT_MIN
#define INT32_MAX INT_MAX
#define UINT32_MAX UINT_MAX
typedef signed __INT64_TYPE__ int64_t, int_least64_t;
typedef unsigned __INT64_TYPE__ uint64_t, uint_least64_t;
#define INT64_MIN LLONG_MIN
#define INT64_MAX LLONG_MAX
#define UINT64_MAX ULLONG_MAX
typedef int8_t int_fast8_t;
typedef uint8_t uint_fast8_t;
typedef __PTRDIFF_TYPE__ intptr_t, int_fast16_t, int_fast32_t;
typedef __SIZE_TYPE__ uintptr_t, uint_fast16_t, uint_fast32_t;
typedef int64_t intmax_t, int_fast64_t;
typedef uint64_t uintmax_t, uint_fast64_t;
#define INTPTR_MIN LONG_MIN
#define INTPTR_MAX LONG_MAX
#define UINTPTR_MAX ULONG_MAX
#define SIZE_MAX ULONG_MAX
#define INT32_C(n) n
#define UINT32_C(n) n##U
#define INT64_C(n) n##LL
#define UINT64_C(n) n##ULL
