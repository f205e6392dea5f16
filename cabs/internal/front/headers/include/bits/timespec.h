#pragma once
#include <bits/byte_order.h>
#include <bits/types.h>
typedef __time_t time_t;
#define _STRUCT_TIMESPEC 1
struct timespec { time_t tv_sec; long tv_nsec; };
