/* The functions on strings of CHAR. Each reads a character once, and none beyond what decides its result. */
size_t STRING(len)(const CHAR *s) {
    size_t i = 0;
    while (s[i]) i++;
    return i;
}

size_t STRING(nlen)(const CHAR *s, size_t most) {
    size_t i = 0;
    for (; i < most; i++)
        if (!s[i]) break;
    return i;
}

int STRING(cmp)(const CHAR *s, const CHAR *t) {
    for (size_t i = 0;; i++) {
        CHAR a = s[i], b = t[i];
        if (a != b || !a || !b) return COMPARED(a, b);
    }
}

int STRING(ncmp)(const CHAR *s, const CHAR *t, size_t most) {
    for (size_t i = 0; i < most; i++) {
        CHAR a = s[i], b = t[i];
        if (a != b || !a || !b) return COMPARED(a, b);
    }
    return 0;
}

/* Returns the length. */
static size_t STRING(_copy)(CHAR *to, size_t at, const CHAR *from) {
    for (size_t i = 0;; i++) {
        CHAR c = from[i];
        if (!c) return TERMINATE(to, at + i), i;
        to[at + i] = c;
    }
}

CHAR *STRING(cpy)(CHAR *to, const CHAR *from) { return STRING(_copy)(to, 0, from), to; }
CHAR *STRING(cat)(CHAR *to, const CHAR *from) { return STRING(_copy)(to, STRING(len)(to), from), to; }

CHAR *STRING(ncpy)(CHAR *to, const CHAR *from, size_t count) {
    size_t i = 0;
    for (CHAR c; i < count && (c = from[i]); i++) to[i] = c;
    for (; i < count; i++) to[i] = 0;
    return to;
}

CHAR *STRING(ncat)(CHAR *to, const CHAR *from, size_t most) {
    size_t at = STRING(len)(to), i = 0;
    for (CHAR c; i < most && (c = from[i]); i++) to[at + i] = c;
    TERMINATE(to, at + i);
    return to;
}

CHAR *STRING(chr)(const CHAR *s, SOUGHT sought) {
    for (size_t i = 0;; i++) {
        CHAR c = s[i];
        if (c == (CHAR)sought) return (CHAR *)s + i;
        if (!c) return NULL;
    }
}

CHAR *STRING(rchr)(const CHAR *s, SOUGHT sought) {
    CHAR *last = NULL;
    for (size_t i = 0;; i++) {
        CHAR c = s[i];
        if (c == (CHAR)sought) last = (CHAR *)s + i;
        if (!c) return last;
    }
}

CHAR *STRING(str)(const CHAR *s, const CHAR *part) {
    for (size_t at = 0;; at++) {
        for (size_t i = 0;; i++) {
            CHAR wanted = part[i];
            if (!wanted) return (CHAR *)s + at;
            CHAR c = s[at + i];
            if (!c) return NULL;
            if (c != wanted) break;
        }
    }
}

/* Returns where a run ends, of characters that are in a set or of ones that are not. */
static size_t STRING(_span)(const CHAR *s, size_t at, const CHAR *set, _Bool within) {
    for (CHAR c; (c = s[at]); at++) {
        size_t i = 0;
        CHAR member;
        while ((member = set[i]) && member != c) i++;
        if ((member != 0) != within) break;
    }
    return at;
}

size_t STRING(spn)(const CHAR *s, const CHAR *set) { return STRING(_span)(s, 0, set, 1); }
size_t STRING(cspn)(const CHAR *s, const CHAR *set) { return STRING(_span)(s, 0, set, 0); }

CHAR *STRING(pbrk)(const CHAR *s, const CHAR *set) {
    size_t i = STRING(cspn)(s, set);
    return s[i] ? (CHAR *)s + i : NULL;
}

CHAR *TOKENISE(CHAR *given, const CHAR *separators, CHAR **rest) {
    CHAR *s = __model_given(given) ? given : *rest;
    size_t start = STRING(spn)(s, separators), end = STRING(_span)(s, start, separators, 0);
    _Bool more = s[end];
    if (more) s[end] = 0;
    *rest = s + end + more;
    return start == end ? NULL : s + start;
}
