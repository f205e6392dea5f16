#pragma once
typedef unsigned wint_t;
#define WEOF 0xffffffffU

#pragma sapa unsupported _WINT_T
