#pragma once
#include <bits/opaque.h>
typedef unsigned long pthread_t;
typedef unsigned pthread_key_t;
typedef int pthread_once_t;
typedef volatile int pthread_spinlock_t;
typedef union pthread_attr_t __sapa_opaque(56, 36, long) pthread_attr_t;
typedef union __sapa_opaque(40, 24, long) pthread_mutex_t;
typedef union __sapa_opaque(48, 48, long long) pthread_cond_t;
typedef union __sapa_opaque(56, 32, long) pthread_rwlock_t;
typedef union __sapa_opaque(32, 20, long) pthread_barrier_t;
typedef union __sapa_opaque(4, 4, int) pthread_mutexattr_t;
typedef union __sapa_opaque(4, 4, int) pthread_condattr_t;
typedef union __sapa_opaque(8, 8, long) pthread_rwlockattr_t;
typedef union __sapa_opaque(4, 4, int) pthread_barrierattr_t;

#pragma sapa unsupported _RWLOCK_INTERNAL_H _THREAD_MUTEX_INTERNAL_H _THREAD_SHARED_TYPES_H
