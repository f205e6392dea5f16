#pragma once
/* Reserved names, for prototypes in headers that may not show the public ones. */
#include <features.h>
typedef int __pid_t, __clockid_t;
typedef unsigned __uid_t, __gid_t, __id_t, __mode_t, __useconds_t;
typedef long __off_t, __time_t, __clock_t, __suseconds_t, __blksize_t, __blkcnt_t;
typedef unsigned long __ino_t;
typedef __PTRDIFF_TYPE__ __ssize_t;
typedef __SIZE_TYPE__ __nlink_t;
typedef __UINT64_TYPE__ __dev_t;
