#pragma once
#define _FCNTL_H 1
#include <bits/access.h>
#include <bits/seek.h>
#include <bits/stat.h>
#ifdef __USE_GNU
#include <bits/size_t.h>
#endif
typedef __mode_t mode_t;
typedef __off_t off_t;
typedef __pid_t pid_t;
struct flock { short l_type, l_whence; off_t l_start, l_len; pid_t l_pid; };
#define O_ACCMODE 0003
#define O_RDONLY 00
#define O_WRONLY 01
#define O_RDWR 02
#define O_CREAT 0100
#define O_EXCL 0200
#define O_NOCTTY 0400
#define O_TRUNC 01000
#define O_APPEND 02000
#define O_NONBLOCK 04000
#define O_NDELAY 04000
#define O_SYNC 04010000
#define O_FSYNC 04010000
#define O_ASYNC 020000
#define O_DIRECTORY 0200000
#define O_NOFOLLOW 0400000
#define O_CLOEXEC 02000000
#define O_DSYNC 010000
#define O_RSYNC 04010000
#define F_DUPFD 0
#define F_GETFD 1
#define F_SETFD 2
#define F_GETFL 3
#define F_SETFL 4
#define F_GETLK 5
#define F_SETLK 6
#define F_SETLKW 7
#define F_RDLCK 0
#define F_WRLCK 1
#define F_UNLCK 2
#define F_EXLCK 4
#define F_SHLCK 8
#define FD_CLOEXEC 1
#define AT_FDCWD (-100)
#ifdef __USE_GNU
#define O_DIRECT 040000
#define O_NOATIME 01000000
#define O_PATH 010000000
#define O_TMPFILE 020200000
#endif
#if defined __USE_GNU && __SIZEOF_LONG__ == 8
#define O_LARGEFILE 0
#endif
#if defined __USE_GNU && __SIZEOF_LONG__ == 4
#define O_LARGEFILE 0100000
#endif
int open(const char *, int, ...), openat(int, const char *, int, ...), creat(const char *, mode_t);
int fcntl(int, int, ...), lockf(int, int, off_t);

#pragma sapa unsupported AT_EACCESS AT_REMOVEDIR AT_SYMLINK_FOLLOW AT_SYMLINK_NOFOLLOW FAPPEND FASYNC FFSYNC FNDELAY
#pragma sapa unsupported FNONBLOCK F_DUPFD_CLOEXEC F_GETLK64 F_GETOWN F_SETLK64 F_SETLKW64 F_SETOWN LOCK_EX LOCK_NB
#pragma sapa unsupported LOCK_SH LOCK_UN POSIX_FADV_DONTNEED POSIX_FADV_NOREUSE POSIX_FADV_NORMAL POSIX_FADV_RANDOM
#pragma sapa unsupported POSIX_FADV_SEQUENTIAL POSIX_FADV_WILLNEED
#ifdef __USE_GNU
#pragma sapa unsupported AT_EMPTY_PATH AT_NO_AUTOMOUNT AT_RECURSIVE AT_STATX_DONT_SYNC AT_STATX_FORCE_SYNC
#pragma sapa unsupported AT_STATX_SYNC_AS_STAT AT_STATX_SYNC_TYPE DN_ACCESS DN_ATTRIB DN_CREATE DN_DELETE DN_MODIFY
#pragma sapa unsupported DN_MULTISHOT DN_RENAME FALLOC_FL_COLLAPSE_RANGE FALLOC_FL_INSERT_RANGE FALLOC_FL_KEEP_SIZE
#pragma sapa unsupported FALLOC_FL_NO_HIDE_STALE FALLOC_FL_PUNCH_HOLE FALLOC_FL_UNSHARE_RANGE FALLOC_FL_ZERO_RANGE
#pragma sapa unsupported F_ADD_SEALS F_GETLEASE F_GETOWN_EX F_GETPIPE_SZ F_GETSIG F_GET_FILE_RW_HINT F_GET_RW_HINT
#pragma sapa unsupported F_GET_SEALS F_NOTIFY F_OFD_GETLK F_OFD_SETLK F_OFD_SETLKW F_SEAL_FUTURE_WRITE F_SEAL_GROW
#pragma sapa unsupported F_SEAL_SEAL F_SEAL_SHRINK F_SEAL_WRITE F_SETLEASE F_SETOWN_EX F_SETPIPE_SZ F_SETSIG
#pragma sapa unsupported F_SET_FILE_RW_HINT F_SET_RW_HINT LOCK_MAND LOCK_READ LOCK_RW LOCK_WRITE MAX_HANDLE_SZ
#pragma sapa unsupported RWF_WRITE_LIFE_NOT_SET RWH_WRITE_LIFE_EXTREME RWH_WRITE_LIFE_LONG RWH_WRITE_LIFE_MEDIUM
#pragma sapa unsupported RWH_WRITE_LIFE_NONE RWH_WRITE_LIFE_NOT_SET RWH_WRITE_LIFE_SHORT SPLICE_F_GIFT SPLICE_F_MORE
#pragma sapa unsupported SPLICE_F_MOVE SPLICE_F_NONBLOCK SYNC_FILE_RANGE_WAIT_AFTER SYNC_FILE_RANGE_WAIT_BEFORE
#pragma sapa unsupported SYNC_FILE_RANGE_WRITE SYNC_FILE_RANGE_WRITE_AND_WAIT _FALLOC_H_
#endif
