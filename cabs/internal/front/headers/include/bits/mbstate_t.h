#pragma once
typedef struct { int __count, __value; } mbstate_t;
