#pragma once
#define _ALLOCA_H 1
#include <bits/size_t.h>
#include <features.h>
void *alloca(size_t);
#define alloca(size) alloca(size)
