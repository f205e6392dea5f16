#pragma once
typedef int sig_atomic_t;
#define SIGINT 2
#define SIGABRT 6
#define SIGTERM 15
void (*signal(int, void (*)(int)))(int);
int raise(int);
