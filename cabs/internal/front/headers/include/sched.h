#pragma once
#define _SCHED_H 1
#include <bits/null.h>
#include <bits/size_t.h>
#include <bits/timespec.h>
typedef __pid_t pid_t;
typedef struct { unsigned long __bits[128 / sizeof(long)]; } cpu_set_t;
struct sched_param { int sched_priority; };
#define sched_priority sched_priority
#define SCHED_OTHER 0
#define SCHED_FIFO 1
#define SCHED_RR 2
#ifdef __USE_GNU
#define SCHED_BATCH 3
#define SCHED_IDLE 5
#define CPU_SETSIZE 1024
#endif
int sched_yield(void), sched_get_priority_min(int), sched_get_priority_max(int);
int sched_getparam(pid_t, struct sched_param *), sched_setparam(pid_t, const struct sched_param *);
int sched_getscheduler(pid_t), sched_setscheduler(pid_t, int, const struct sched_param *);
int sched_rr_get_interval(pid_t, struct timespec *);
#ifdef __USE_GNU
int sched_getaffinity(pid_t, size_t, cpu_set_t *), sched_setaffinity(pid_t, size_t, const cpu_set_t *);
int sched_getcpu(void), __sched_cpucount(size_t, const cpu_set_t *);
/* Statement expressions, so that cpu is evaluated once. */
#define __sapa_cpu_bit(cpu, set, op) \
    ({ size_t __cpu = (cpu); __cpu < CPU_SETSIZE ? (set)->__bits[__cpu / __WORDSIZE] op (1UL << __cpu % __WORDSIZE) : 0; })
#define CPU_SET(cpu, set) __sapa_cpu_bit(cpu, set, |=)
#define CPU_CLR(cpu, set) __sapa_cpu_bit(cpu, set, &= ~)
#define CPU_ISSET(cpu, set) (__sapa_cpu_bit(cpu, set, &) != 0)
#define CPU_ZERO(set) ((void)(*(set) = (cpu_set_t){{0}}))
#define CPU_COUNT(set) __sched_cpucount(sizeof(cpu_set_t), set)
#endif

#ifdef __USE_GNU
#pragma sapa unsupported CLONE_CHILD_CLEARTID CLONE_CHILD_SETTID CLONE_DETACHED CLONE_FILES CLONE_FS CLONE_IO
#pragma sapa unsupported CLONE_NEWCGROUP CLONE_NEWIPC CLONE_NEWNET CLONE_NEWNS CLONE_NEWPID CLONE_NEWTIME CLONE_NEWUSER
#pragma sapa unsupported CLONE_NEWUTS CLONE_PARENT CLONE_PARENT_SETTID CLONE_PIDFD CLONE_PTRACE CLONE_SETTLS
#pragma sapa unsupported CLONE_SIGHAND CLONE_SYSVSEM CLONE_THREAD CLONE_UNTRACED CLONE_VFORK CLONE_VM CPU_ALLOC
#pragma sapa unsupported CPU_ALLOC_SIZE CPU_AND CPU_AND_S CPU_CLR_S CPU_COUNT_S CPU_EQUAL CPU_EQUAL_S CPU_FREE
#pragma sapa unsupported CPU_ISSET_S CPU_OR CPU_OR_S CPU_SET_S CPU_XOR CPU_XOR_S CPU_ZERO_S CSIGNAL SCHED_DEADLINE
#pragma sapa unsupported SCHED_ISO SCHED_RESET_ON_FORK
#endif
