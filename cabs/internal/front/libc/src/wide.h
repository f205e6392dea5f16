#undef CHAR
#undef SOUGHT
#undef STRING
#undef COMPARED
#undef TOKENISE
#define CHAR wchar_t
#define SOUGHT wchar_t
#define STRING(name) wcs##name
#define COMPARED(a, b) (((a) > (b)) - ((a) < (b)))
#define TOKENISE wcstok
