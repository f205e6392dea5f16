#undef CHAR
#undef SOUGHT
#undef STRING
#undef COMPARED
#undef TERMINATE
#undef TOKENISE
#define CHAR wchar_t
#define SOUGHT wchar_t
#define STRING(name) wcs##name
#define COMPARED(a, b) (((a) > (b)) - ((a) < (b)))
#define TERMINATE(s, length) ((s)[length] = 0)
#define TOKENISE wcstok
