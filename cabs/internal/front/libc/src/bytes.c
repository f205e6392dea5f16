/* The rest of <string.h>, and sorting. The front end has memset, memcpy, memmove and memcmp. */
void bzero(void *bytes, size_t count) { memset(bytes, 0, count); }
void bcopy(const void *from, void *to, size_t count) { memmove(to, from, count); }
void *mempcpy(void *to, const void *from, size_t count) { return (char *)memcpy(to, from, count) + count; }
char *stpcpy(char *to, const char *from) { return to + str_copy(to, 0, from); }

void *memchr(const void *bytes, int sought, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (((const unsigned char *)bytes)[i] == (unsigned char)sought) return (char *)bytes + i;
    return NULL;
}

int strncasecmp(const char *s, const char *t, size_t most) {
    for (size_t i = 0; i < most; i++) {
        unsigned char a = s[i], b = t[i];
        if (TO_LOWER(a) != TO_LOWER(b) || !a || !b) return TO_LOWER(a) - TO_LOWER(b);
    }
    return 0;
}

int strcasecmp(const char *s, const char *t) { return strncasecmp(s, t, -1); }

/* All threads share the position, so two that call this at once race. */
char *__strtok_position;
char *strtok(char *s, const char *separators) { return strtok_r(s, separators, &__strtok_position); }

char *strsep(char **rest, const char *separators) {
    char *s = *rest;
    if (!__model_given(s)) return NULL;
    size_t end = strcspn(s, separators);
    _Bool more = s[end];
    if (more) s[end] = 0;
    *rest = more ? s + end + 1 : NULL;
    return s;
}

char *strerror(int number) { return __model_library_memory(); }
/* The POSIX strerror_r, as opposed to the GNU one. */
int __xpg_strerror_r(int number, char *to, size_t size) {
    size_t length = __model_inexact_size();
    if (size > 0) __model_scribble(to, length < size ? length + 1 : size);
    return __model_inexact_int();
}

char *strsignal(int number) { return __model_library_memory(); }

/* glibc's own merge sort keeps equal elements in order too, but makes other comparisons. */
void qsort(void *base, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    __model_rely_on("it does not matter which elements qsort compares");
    for (size_t i = 1; i < count; i++)
        for (size_t j = i; j > 0 && compare(__model_element(base, j - 1, size), __model_element(base, j, size)) > 0; j--)
            __model_swap(__model_element(base, j - 1, size), __model_element(base, j, size), size);
}

void *bsearch(const void *key, const void *base, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    for (size_t low = 0, high = count; low < high;) {
        size_t middle = (low + high) / 2;
        int order = compare(key, __model_element(base, middle, size));
        if (order == 0) return __model_element(base, middle, size);
        if (order < 0) high = middle;
        else low = middle + 1;
    }
    return NULL;
}
