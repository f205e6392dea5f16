#pragma once
#define _SYS_WAIT_H 1
#include <bits/wait_status.h>
#include <signal.h>
typedef __id_t id_t;
#define WAIT_ANY (-1)
#define WCOREDUMP(status) ((status) & 128)
pid_t wait(int *), waitpid(pid_t, int *, int);

#pragma sapa unsupported WAIT_MYPGRP WCOREFLAG W_EXITCODE W_STOPCODE
