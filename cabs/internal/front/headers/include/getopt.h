#pragma once
#define _GETOPT_H 1
#include <bits/getopt.h>
#include <features.h>
struct option { const char *name; int has_arg, *flag, val; };
#define no_argument 0
#define required_argument 1
#define optional_argument 2
int getopt_long(int, char *const *, const char *, const struct option *, int *);
int getopt_long_only(int, char *const *, const char *, const struct option *, int *);

#pragma sapa unsupported _GETOPT_EXT_H
