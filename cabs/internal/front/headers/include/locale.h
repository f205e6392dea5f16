#pragma once
#define _LOCALE_H 1
#include <bits/locale_t.h>
#include <bits/null.h>
#include <features.h>
#define LC_CTYPE 0
#define LC_NUMERIC 1
#define LC_TIME 2
#define LC_COLLATE 3
#define LC_MONETARY 4
#define LC_MESSAGES 5
#define LC_ALL 6
struct lconv {
    char *decimal_point, *thousands_sep, *grouping, *int_curr_symbol, *currency_symbol;
    char *mon_decimal_point, *mon_thousands_sep, *mon_grouping, *positive_sign, *negative_sign;
    char int_frac_digits, frac_digits, p_cs_precedes, p_sep_by_space, n_cs_precedes, n_sep_by_space;
    char p_sign_posn, n_sign_posn, int_p_cs_precedes, int_p_sep_by_space, int_n_cs_precedes, int_n_sep_by_space;
    char int_p_sign_posn, int_n_sign_posn;
};
char *setlocale(int, const char *);
struct lconv *localeconv(void);

#pragma sapa unsupported LC_ADDRESS LC_ADDRESS_MASK LC_ALL_MASK LC_COLLATE_MASK LC_CTYPE_MASK LC_GLOBAL_LOCALE
#pragma sapa unsupported LC_IDENTIFICATION LC_IDENTIFICATION_MASK LC_MEASUREMENT LC_MEASUREMENT_MASK LC_MESSAGES_MASK
#pragma sapa unsupported LC_MONETARY_MASK LC_NAME LC_NAME_MASK LC_NUMERIC_MASK LC_PAPER LC_PAPER_MASK LC_TELEPHONE
#pragma sapa unsupported LC_TELEPHONE_MASK LC_TIME_MASK
