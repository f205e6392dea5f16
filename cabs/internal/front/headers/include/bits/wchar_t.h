#pragma once
typedef __WCHAR_TYPE__ wchar_t;

#pragma sapa unsupported _GCC_WCHAR_T _T_WCHAR _T_WCHAR_ _WCHAR_T _WCHAR_T_ _WCHAR_T_DECLARED _WCHAR_T_DEFINED
#pragma sapa unsupported _WCHAR_T_DEFINED_ _WCHAR_T_H
