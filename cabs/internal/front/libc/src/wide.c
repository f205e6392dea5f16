/* <wchar.h>, most of which is strings.c. */
#include <string.h>
#include <wchar.h>

#define CHAR wchar_t
#define SOUGHT wchar_t
#define STRING(name) wcs##name
#define COMPARED(a, b) (((a) > (b)) - ((a) < (b)))
#define TERMINATE(s, length) ((s)[length] = 0)
#define TOKENISE wcstok

wchar_t *wmemcpy(wchar_t *to, const wchar_t *from, size_t count) { return memcpy(to, from, count * sizeof *to), to; }
wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t count) { return memmove(to, from, count * sizeof *to), to; }

wchar_t *wmemset(wchar_t *to, wchar_t c, size_t count) {
    for (size_t i = 0; i < count; i++) to[i] = c;
    return to;
}
