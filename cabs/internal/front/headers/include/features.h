#pragma once
#define _FEATURES_H 1
#if __SIZEOF_LONG__ == 4 && (_FILE_OFFSET_BITS + 0 == 64 || _TIME_BITS + 0 == 64)
#error "_FILE_OFFSET_BITS=64 and _TIME_BITS=64 are not supported under ILP32"
#endif
#if _FILE_OFFSET_BITS + 0 == 64
#define __USE_FILE_OFFSET64 1
#endif

/* The other headers test __USE_GNU, since _GNU_SOURCE counts only if it comes before the first of them. */
#undef __USE_GNU
#ifdef _GNU_SOURCE
#undef _ISOC95_SOURCE
#undef _ISOC99_SOURCE
#undef _ISOC11_SOURCE
#undef _ISOC2X_SOURCE
#undef _XOPEN_SOURCE
#undef _XOPEN_SOURCE_EXTENDED
#undef _LARGEFILE64_SOURCE
#undef _LARGEFILE_SOURCE
#undef _DYNAMIC_STACK_SIZE_SOURCE
#define __USE_GNU 1
#define _ISOC95_SOURCE 1
#define _ISOC99_SOURCE 1
#define _ISOC11_SOURCE 1
#define _ISOC2X_SOURCE 1
#define _XOPEN_SOURCE 700
#define _XOPEN_SOURCE_EXTENDED 1
#define _LARGEFILE64_SOURCE 1
#define _LARGEFILE_SOURCE 1
#define _DYNAMIC_STACK_SIZE_SOURCE 1
#endif
/* A program that asks for one standard keeps its own values, though it sees the default declarations. */
#if defined _GNU_SOURCE || defined _DEFAULT_SOURCE || !(defined _POSIX_C_SOURCE || defined _XOPEN_SOURCE)
#undef _DEFAULT_SOURCE
#undef _POSIX_SOURCE
#undef _POSIX_C_SOURCE
#undef _ATFILE_SOURCE
#undef __USE_MISC
#define _DEFAULT_SOURCE 1
#define _POSIX_SOURCE 1
#define _POSIX_C_SOURCE 200809L
#define _ATFILE_SOURCE 1
#define __USE_MISC 1
#elif !defined _POSIX_C_SOURCE
#pragma sapa unsupported _POSIX_C_SOURCE
#endif

#define __GLIBC__ 2
#define __GLIBC_MINOR__ 36
#define __GNU_LIBRARY__ 6
#define _SYS_CDEFS_H 1
#if __SIZEOF_LONG__ == 8
#define __WORDSIZE 64
#define __TIMESIZE 64
#else
#define __WORDSIZE 32
#define __TIMESIZE 32
#endif
#define __GLIBC_PREREQ(major, minor) (__GLIBC__ > (major) || (__GLIBC__ == (major) && __GLIBC_MINOR__ >= (minor)))
#define __GNUC_PREREQ(major, minor) (__GNUC__ > (major) || (__GNUC__ == (major) && __GNUC_MINOR__ >= (minor)))
#define __BEGIN_DECLS
#define __END_DECLS
#define __THROW __attribute__((__nothrow__, __leaf__))
#define __always_inline __inline __attribute__((__always_inline__))
#define __P(parameters) parameters
#define __CONCAT(a, b) a##b
#define __STRING(text) #text

#pragma sapa unsupported __USE_ATFILE __USE_FORTIFY_LEVEL __USE_ISOC11 __USE_ISOC95 __USE_ISOC99 __USE_POSIX
#pragma sapa unsupported __USE_POSIX199309 __USE_POSIX199506 __USE_POSIX2 __USE_XOPEN2K __USE_XOPEN2K8 __glibc_likely
#pragma sapa unsupported __glibc_unlikely __nonnull __wur
#ifdef __USE_GNU
#pragma sapa unsupported __USE_DYNAMIC_STACK_SIZE __USE_LARGEFILE __USE_LARGEFILE64 __USE_UNIX98 __USE_XOPEN
#pragma sapa unsupported __USE_XOPEN2K8XSI __USE_XOPEN2KXSI __USE_XOPEN_EXTENDED
#endif
#ifndef __USE_GNU
#pragma sapa unsupported __USE_POSIX_IMPLICITLY
#endif
