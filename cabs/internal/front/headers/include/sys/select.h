#pragma once
#define _SYS_SELECT_H 1
#include <bits/sigset.h>
#include <bits/timespec.h>
#include <bits/timeval.h>
typedef __sigset_t sigset_t;
typedef __suseconds_t suseconds_t;
#ifdef __USE_GNU
#define __sapa_fd_words fds_bits
#else
#define __sapa_fd_words __fds_bits
#endif
typedef struct { long __sapa_fd_words[128 / sizeof(long)]; } fd_set;
#define FD_SETSIZE 1024
#define __sapa_fd_bit(fd, set, op) ((set)->__sapa_fd_words[(fd) / __WORDSIZE] op (long)(1UL << (fd) % __WORDSIZE))
#define FD_SET(fd, set) ((void)__sapa_fd_bit(fd, set, |=))
#define FD_CLR(fd, set) ((void)__sapa_fd_bit(fd, set, &= ~))
#define FD_ISSET(fd, set) (__sapa_fd_bit(fd, set, &) != 0)
#define FD_ZERO(set) ((void)(*(set) = (fd_set){{0}}))
int select(int, fd_set *, fd_set *, fd_set *, struct timeval *);
int pselect(int, fd_set *, fd_set *, fd_set *, const struct timespec *, const sigset_t *);

#pragma sapa unsupported NFDBITS
