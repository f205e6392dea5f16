/* Read before every file: what a compiler would have built in. */
#define __STDC__ 1
#define __STDC_HOSTED__ 1
#define __STDC_VERSION__ 201710L
#define __SAPA__ 1
#define __linux__ 1
#define __unix__ 1
#define __CHAR_BIT__ 8
#define __INT_MAX__ 2147483647
#define __SIZEOF_INT__ 4
#define __SIZEOF_POINTER__ __SIZEOF_LONG__
#define __WCHAR_TYPE__ int
#if __SIZEOF_LONG__ == 8
#define __LP64__ 1
#define __LONG_MAX__ 9223372036854775807L
#define __SIZE_TYPE__ unsigned long
#define __PTRDIFF_TYPE__ long
#define __INT64_TYPE__ long
#else
#define __ILP32__ 1
#define __LONG_MAX__ 2147483647L
#define __SIZE_TYPE__ unsigned
#define __PTRDIFF_TYPE__ int
#define __INT64_TYPE__ long long
#endif

/* The parser looks these four up by name. */
int __predefined_declarator;
typedef __SIZE_TYPE__ __predefined_size_t;
typedef __WCHAR_TYPE__ __predefined_wchar_t;
typedef __PTRDIFF_TYPE__ __predefined_ptrdiff_t;

typedef _Bool __sapa_bool;
typedef void *__builtin_va_list;
#define __extension__
#define __FUNCTION__ __func__
#define __PRETTY_FUNCTION__ __func__
#define __builtin_va_arg(list, type) (*(type *)__builtin_va_arg(list))
#define __builtin_offsetof(type, member) ((__SIZE_TYPE__)&((type *)0)->member)
#define __builtin_expect(e, likely) ((long)(e))
#define __CPROVER_thread_local _Thread_local
#define __sapa_paste(a, b) a##b
#define __sapa_numbered(name, n) __sapa_paste(name, n)
#define __CPROVER_bool _Bool

#define __ATOMIC_RELAXED 0
#define __ATOMIC_CONSUME 1
#define __ATOMIC_ACQUIRE 2
#define __ATOMIC_RELEASE 3
#define __ATOMIC_ACQ_REL 4
#define __ATOMIC_SEQ_CST 5

/* The parser takes every builtin to return int, which fails for a pointer. */
#define __atomic_load_n(p, ...) ((__typeof__(*(p)))__atomic_load_n(p, __VA_ARGS__))
#define __atomic_exchange_n(p, ...) ((__typeof__(*(p)))__atomic_exchange_n(p, __VA_ARGS__))
#define __sync_val_compare_and_swap(p, ...) ((__typeof__(*(p)))__sync_val_compare_and_swap(p, __VA_ARGS__))
#define __sync_lock_test_and_set(p, ...) ((__typeof__(*(p)))__sync_lock_test_and_set(p, __VA_ARGS__))
