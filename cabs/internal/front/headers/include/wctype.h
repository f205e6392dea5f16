#pragma once
#define _WCTYPE_H 1
#include <bits/byte_order.h>
#include <bits/locale_t.h>
#include <bits/wint_t.h>
#include <features.h>
typedef unsigned long wctype_t;
typedef const int *wctrans_t;
int iswalnum(wint_t), iswalpha(wint_t), iswblank(wint_t), iswcntrl(wint_t), iswdigit(wint_t), iswgraph(wint_t);
int iswlower(wint_t), iswprint(wint_t), iswpunct(wint_t), iswspace(wint_t), iswupper(wint_t), iswxdigit(wint_t);
int iswctype(wint_t, wctype_t);
wint_t towlower(wint_t), towupper(wint_t), towctrans(wint_t, wctrans_t);
wctype_t wctype(const char *);
wctrans_t wctrans(const char *);

#pragma sapa unsupported _ISwbit
