#pragma once
typedef struct { unsigned long __bits[128 / sizeof(long)]; } __sigset_t;

#pragma sapa unsupported _SIGSET_NWORDS
