#pragma once
#define _SYS_SYSINFO_H 1
#include <features.h>
int get_nprocs(void), get_nprocs_conf(void);
long get_phys_pages(void), get_avphys_pages(void);

#pragma sapa unsupported SI_LOAD_SHIFT _AC _AT _BITUL _BITULL _UL _ULL
