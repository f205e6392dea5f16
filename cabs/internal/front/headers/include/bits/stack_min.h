#pragma once
#include <features.h>
#ifdef __USE_GNU
long __sysconf(int);
#define PTHREAD_STACK_MIN __sysconf(75)
#else
#define PTHREAD_STACK_MIN 16384
#endif
