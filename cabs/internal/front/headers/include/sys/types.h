#pragma once
#define _SYS_TYPES_H 1
#include <bits/pthread_types.h>
#include <bits/signed_ints.h>
#include <bits/size_t.h>
#include <endian.h>
#include <sys/select.h>
typedef __ssize_t ssize_t;
typedef __off_t off_t;
typedef __pid_t pid_t;
typedef __uid_t uid_t;
typedef __gid_t gid_t;
typedef __id_t id_t;
typedef __mode_t mode_t;
typedef __dev_t dev_t;
typedef __ino_t ino_t;
typedef __nlink_t nlink_t;
typedef __blksize_t blksize_t;
typedef __blkcnt_t blkcnt_t;
typedef __clock_t clock_t;
typedef __clockid_t clockid_t;
typedef int key_t;
typedef void *timer_t;
typedef char *caddr_t;
typedef __INT64_TYPE__ loff_t;
typedef unsigned char u_char, u_int8_t;
typedef unsigned short u_short, ushort, u_int16_t;
typedef unsigned u_int, uint, u_int32_t;
typedef unsigned long u_long, ulong;
typedef __UINT64_TYPE__ u_int64_t;
#ifdef _XOPEN_SOURCE
typedef __useconds_t useconds_t;
#endif
