#pragma once
#define _STDATOMIC_H
typedef enum {
    memory_order_relaxed, memory_order_consume, memory_order_acquire,
    memory_order_release, memory_order_acq_rel, memory_order_seq_cst
} memory_order;
typedef _Atomic struct { _Bool __set; } atomic_flag;
typedef _Atomic _Bool atomic_bool;
typedef _Atomic char atomic_char;
typedef _Atomic signed char atomic_schar, atomic_int_least8_t, atomic_int_fast8_t;
typedef _Atomic unsigned char atomic_uchar, atomic_uint_least8_t, atomic_uint_fast8_t;
typedef _Atomic short atomic_short, atomic_int_least16_t;
typedef _Atomic unsigned short atomic_ushort, atomic_uint_least16_t, atomic_char16_t;
typedef _Atomic int atomic_int, atomic_int_least32_t;
typedef _Atomic unsigned atomic_uint, atomic_uint_least32_t, atomic_char32_t;
typedef _Atomic long atomic_long;
typedef _Atomic unsigned long atomic_ulong;
typedef _Atomic long long atomic_llong;
typedef _Atomic unsigned long long atomic_ullong;
typedef _Atomic __WCHAR_TYPE__ atomic_wchar_t;
typedef _Atomic __INT64_TYPE__ atomic_int_least64_t, atomic_int_fast64_t, atomic_intmax_t;
typedef _Atomic __UINT64_TYPE__ atomic_uint_least64_t, atomic_uint_fast64_t, atomic_uintmax_t;
typedef _Atomic __INTPTR_TYPE__ atomic_intptr_t, atomic_ptrdiff_t, atomic_int_fast16_t, atomic_int_fast32_t;
typedef _Atomic __UINTPTR_TYPE__ atomic_uintptr_t, atomic_size_t, atomic_uint_fast16_t, atomic_uint_fast32_t;

#define ATOMIC_BOOL_LOCK_FREE 2
#define ATOMIC_CHAR_LOCK_FREE 2
#define ATOMIC_CHAR16_T_LOCK_FREE 2
#define ATOMIC_CHAR32_T_LOCK_FREE 2
#define ATOMIC_WCHAR_T_LOCK_FREE 2
#define ATOMIC_SHORT_LOCK_FREE 2
#define ATOMIC_INT_LOCK_FREE 2
#define ATOMIC_LONG_LOCK_FREE 2
#define ATOMIC_LLONG_LOCK_FREE 2
#define ATOMIC_POINTER_LOCK_FREE 2
#define ATOMIC_FLAG_INIT {0}
#define ATOMIC_VAR_INIT(v) (v)
#define kill_dependency(e) (e)
#define atomic_is_lock_free(p) __atomic_is_lock_free(sizeof(*(p)), (p))
/* C11 makes this a plain write. The comma drops _Atomic from the type. */
#define atomic_init(p, v) ((void)(*(__typeof__((void)0, *(p)) *)(p) = (v)))
#define atomic_thread_fence(order) __atomic_thread_fence(order)
#define atomic_signal_fence(order) __atomic_signal_fence(order)

#define atomic_load_explicit(p, order) __atomic_load_n(p, order)
#define atomic_store_explicit(p, v, order) __atomic_store_n(p, v, order)
#define atomic_exchange_explicit(p, v, order) __atomic_exchange_n(p, v, order)
#define atomic_compare_exchange_strong_explicit(p, old, v, yes, no) __atomic_compare_exchange_n(p, old, v, 0, yes, no)
#define atomic_compare_exchange_weak_explicit(p, old, v, yes, no) __atomic_compare_exchange_n(p, old, v, 1, yes, no)
#define atomic_flag_test_and_set_explicit(p, order) __atomic_test_and_set((p), (order))
#define atomic_flag_clear_explicit(p, order) __atomic_clear((p), (order))
/* On a pointer these count bytes, as gcc's do, where C11 counts elements. */
#define atomic_fetch_add_explicit(p, v, order) __atomic_fetch_add((p), (v), (order))
#define atomic_fetch_sub_explicit(p, v, order) __atomic_fetch_sub((p), (v), (order))
#define atomic_fetch_or_explicit(p, v, order) __atomic_fetch_or((p), (v), (order))
#define atomic_fetch_xor_explicit(p, v, order) __atomic_fetch_xor((p), (v), (order))
#define atomic_fetch_and_explicit(p, v, order) __atomic_fetch_and((p), (v), (order))

#define atomic_load(p) atomic_load_explicit(p, __ATOMIC_SEQ_CST)
#define atomic_store(p, v) atomic_store_explicit(p, v, __ATOMIC_SEQ_CST)
#define atomic_exchange(p, v) atomic_exchange_explicit(p, v, __ATOMIC_SEQ_CST)
#define atomic_compare_exchange_strong(p, old, v) atomic_compare_exchange_strong_explicit(p, old, v, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)
#define atomic_compare_exchange_weak(p, old, v) atomic_compare_exchange_weak_explicit(p, old, v, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)
#define atomic_flag_test_and_set(p) atomic_flag_test_and_set_explicit(p, __ATOMIC_SEQ_CST)
#define atomic_flag_clear(p) atomic_flag_clear_explicit(p, __ATOMIC_SEQ_CST)
#define atomic_fetch_add(p, v) atomic_fetch_add_explicit(p, v, __ATOMIC_SEQ_CST)
#define atomic_fetch_sub(p, v) atomic_fetch_sub_explicit(p, v, __ATOMIC_SEQ_CST)
#define atomic_fetch_or(p, v) atomic_fetch_or_explicit(p, v, __ATOMIC_SEQ_CST)
#define atomic_fetch_xor(p, v) atomic_fetch_xor_explicit(p, v, __ATOMIC_SEQ_CST)
#define atomic_fetch_and(p, v) atomic_fetch_and_explicit(p, v, __ATOMIC_SEQ_CST)
