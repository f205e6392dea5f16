#pragma once
#define _SYS_TIME_H 1
#include <sys/select.h>
struct timezone { int tz_minuteswest, tz_dsttime; };
struct itimerval { struct timeval it_interval, it_value; };
enum __itimer_which { ITIMER_REAL, ITIMER_VIRTUAL, ITIMER_PROF };
#define ITIMER_REAL ITIMER_REAL
#define ITIMER_VIRTUAL ITIMER_VIRTUAL
#define ITIMER_PROF ITIMER_PROF
#ifdef __USE_GNU
typedef enum __itimer_which __itimer_which_t;
#else
typedef int __itimer_which_t;
#endif
int gettimeofday(struct timeval *, void *), getitimer(__itimer_which_t, struct itimerval *);
int setitimer(__itimer_which_t, const struct itimerval *, struct itimerval *);

#define timerisset(t) ((t)->tv_sec != 0 || (t)->tv_usec != 0)
#define timerclear(t) ((t)->tv_usec = (t)->tv_sec = 0)
#define timercmp(a, b, op) ((a)->tv_sec != (b)->tv_sec ? (a)->tv_sec op (b)->tv_sec : (a)->tv_usec op (b)->tv_usec)
#define __sapa_timer_combine(a, op, b, out) ((out)->tv_sec = (a)->tv_sec op (b)->tv_sec, (out)->tv_usec = (a)->tv_usec op (b)->tv_usec)
#define __sapa_timer_carry(t, seconds) ((t)->tv_sec += seconds, (t)->tv_usec -= seconds * 1000000)
#define timeradd(a, b, out) ((void)(__sapa_timer_combine(a, +, b, out) > 999999 && __sapa_timer_carry(out, 1)))
#define timersub(a, b, out) ((void)(__sapa_timer_combine(a, -, b, out) < 0 && __sapa_timer_carry(out, -1)))

#ifdef __USE_GNU
#pragma sapa unsupported TIMESPEC_TO_TIMEVAL TIMEVAL_TO_TIMESPEC
#endif
