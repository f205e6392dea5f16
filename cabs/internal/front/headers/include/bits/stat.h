#pragma once
#include <bits/file_modes.h>
#include <bits/timespec.h>
struct stat {
    __dev_t st_dev;
#if __SIZEOF_LONG__ == 8
    __ino_t st_ino; __nlink_t st_nlink; __mode_t st_mode; __uid_t st_uid; __gid_t st_gid;
    __dev_t st_rdev;
#else
    int __gap1;
    __ino_t st_ino; __mode_t st_mode; __nlink_t st_nlink; __uid_t st_uid; __gid_t st_gid;
    __dev_t st_rdev;
    int __gap2;
#endif
    __off_t st_size; __blksize_t st_blksize; __blkcnt_t st_blocks;
    struct timespec st_atim, st_mtim, st_ctim;
    long __spare[__SIZEOF_LONG__ == 8 ? 3 : 2];
};
#define st_atime st_atim.tv_sec
#define st_mtime st_mtim.tv_sec
#define st_ctime st_ctim.tv_sec

#pragma sapa unsupported UTIME_NOW UTIME_OMIT _STATBUF_ST_BLKSIZE _STATBUF_ST_NSEC _STATBUF_ST_RDEV
