#pragma once
#define _SYS_STAT_H 1
#include <bits/stat.h>
typedef __off_t off_t;
typedef __uid_t uid_t;
typedef __gid_t gid_t;
typedef __mode_t mode_t;
typedef __dev_t dev_t;
typedef __ino_t ino_t;
typedef __nlink_t nlink_t;
#ifdef _XOPEN_SOURCE
typedef __blksize_t blksize_t;
typedef __blkcnt_t blkcnt_t;
#endif
#define S_ISREG(mode) (((mode) & S_IFMT) == S_IFREG)
#define S_ISDIR(mode) (((mode) & S_IFMT) == S_IFDIR)
#define S_ISLNK(mode) (((mode) & S_IFMT) == S_IFLNK)
#define S_ISCHR(mode) (((mode) & S_IFMT) == S_IFCHR)
#define S_ISBLK(mode) (((mode) & S_IFMT) == S_IFBLK)
#define S_ISFIFO(mode) (((mode) & S_IFMT) == S_IFIFO)
#define S_ISSOCK(mode) (((mode) & S_IFMT) == S_IFSOCK)
#define S_IREAD 0400
#define S_IWRITE 0200
#define S_IEXEC 0100
int stat(const char *, struct stat *), lstat(const char *, struct stat *), fstat(int, struct stat *);
int chmod(const char *, mode_t), fchmod(int, mode_t), mkdir(const char *, mode_t), mkfifo(const char *, mode_t);
mode_t umask(mode_t);

#pragma sapa unsupported ACCESSPERMS ALLPERMS DEFFILEMODE S_BLKSIZE S_TYPEISMQ S_TYPEISSEM S_TYPEISSHM
#ifdef __USE_GNU
#pragma sapa unsupported STATX_ALL STATX_ATIME STATX_ATTR_APPEND STATX_ATTR_AUTOMOUNT STATX_ATTR_COMPRESSED
#pragma sapa unsupported STATX_ATTR_DAX STATX_ATTR_ENCRYPTED STATX_ATTR_IMMUTABLE STATX_ATTR_MOUNT_ROOT
#pragma sapa unsupported STATX_ATTR_NODUMP STATX_ATTR_VERITY STATX_BASIC_STATS STATX_BLOCKS STATX_BTIME STATX_CTIME
#pragma sapa unsupported STATX_DIOALIGN STATX_GID STATX_INO STATX_MNT_ID STATX_MODE STATX_MTIME STATX_NLINK STATX_SIZE
#pragma sapa unsupported STATX_TYPE STATX_UID STATX__RESERVED
#endif
