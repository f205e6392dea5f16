#pragma once
#define _SYS_RESOURCE_H 1
#include <bits/timeval.h>
#include <bits/types.h>
typedef __id_t id_t;
struct rusage {
    struct timeval ru_utime, ru_stime;
    long ru_maxrss, ru_ixrss, ru_idrss, ru_isrss, ru_minflt, ru_majflt, ru_nswap;
    long ru_inblock, ru_oublock, ru_msgsnd, ru_msgrcv, ru_nsignals, ru_nvcsw, ru_nivcsw;
};
#ifdef __USE_GNU
typedef enum __rusage_who { RUSAGE_CHILDREN = -1, RUSAGE_SELF, RUSAGE_THREAD } __rusage_who_t;
#define RUSAGE_THREAD RUSAGE_THREAD
#else
enum __rusage_who { RUSAGE_CHILDREN = -1, RUSAGE_SELF };
typedef int __rusage_who_t;
#endif
#define RUSAGE_CHILDREN RUSAGE_CHILDREN
#define RUSAGE_SELF RUSAGE_SELF
int getrusage(__rusage_who_t, struct rusage *);

#pragma sapa unsupported PRIO_MAX PRIO_MIN PRIO_PGRP PRIO_PROCESS PRIO_USER RLIMIT_AS RLIMIT_CORE RLIMIT_CPU RLIMIT_DATA
#pragma sapa unsupported RLIMIT_FSIZE RLIMIT_LOCKS RLIMIT_MEMLOCK RLIMIT_MSGQUEUE RLIMIT_NICE RLIMIT_NLIMITS RLIMIT_NOFILE
#pragma sapa unsupported RLIMIT_NPROC RLIMIT_OFILE RLIMIT_RSS RLIMIT_RTPRIO RLIMIT_RTTIME RLIMIT_SIGPENDING RLIMIT_STACK
#pragma sapa unsupported RLIM_INFINITY RLIM_NLIMITS RLIM_SAVED_CUR RLIM_SAVED_MAX
#ifdef __USE_GNU
#pragma sapa unsupported RLIM64_INFINITY RUSAGE_LWP
#endif
