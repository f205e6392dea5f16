#pragma once
typedef __SIZE_TYPE__ size_t;

#pragma sapa unsupported _BSD_SIZE_T_ _BSD_SIZE_T_DEFINED_ _GCC_SIZE_T _SIZET_ _SIZE_T _SIZE_T_ _SIZE_T_DECLARED
#pragma sapa unsupported _SIZE_T_DEFINED _SIZE_T_DEFINED_ _SYS_SIZE_T_H _T_SIZE _T_SIZE_
