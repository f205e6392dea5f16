#pragma once
#define _CTYPE_H 1
#include <bits/byte_order.h>
#include <bits/locale_t.h>
#include <features.h>
int isalnum(int), isalpha(int), isascii(int), isblank(int), iscntrl(int), isdigit(int), isgraph(int), islower(int);
int isprint(int), ispunct(int), isspace(int), isupper(int), isxdigit(int), toascii(int), tolower(int), toupper(int);
/* These are macros in glibc, which #ifdef can tell. */
#define isalnum(c) isalnum(c)
#define isalpha(c) isalpha(c)
#define isascii(c) isascii(c)
#define isblank(c) isblank(c)
#define iscntrl(c) iscntrl(c)
#define isdigit(c) isdigit(c)
#define isgraph(c) isgraph(c)
#define islower(c) islower(c)
#define isprint(c) isprint(c)
#define ispunct(c) ispunct(c)
#define isspace(c) isspace(c)
#define isupper(c) isupper(c)
#define isxdigit(c) isxdigit(c)
#define toascii(c) toascii(c)

#pragma sapa unsupported _ISbit _tolower _toupper isalnum_l isalpha_l isascii_l isblank_l iscntrl_l isdigit_l isgraph_l
#pragma sapa unsupported islower_l isprint_l ispunct_l isspace_l isupper_l isxdigit_l toascii_l
