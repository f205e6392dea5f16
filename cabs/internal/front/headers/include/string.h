#pragma once
#define _STRING_H 1
#include <bits/null.h>
#include <strings.h>
void *memset(void *, int, size_t), *memcpy(void *, const void *, size_t), *memmove(void *, const void *, size_t);
void *memchr(const void *, int, size_t), *memccpy(void *, const void *, int, size_t), explicit_bzero(void *, size_t);
int memcmp(const void *, const void *, size_t), strcoll(const char *, const char *);
int strcmp(const char *, const char *), strncmp(const char *, const char *, size_t);
size_t strlen(const char *), strnlen(const char *, size_t), strxfrm(char *, const char *, size_t);
size_t strspn(const char *, const char *), strcspn(const char *, const char *);
char *strcpy(char *, const char *), *strncpy(char *, const char *, size_t), *stpcpy(char *, const char *);
char *strcat(char *, const char *), *strncat(char *, const char *, size_t);
char *strdup(const char *), *strndup(const char *, size_t), *strerror(int), *strsignal(int);
char *strchr(const char *, int), *strrchr(const char *, int);
char *strstr(const char *, const char *), *strpbrk(const char *, const char *);
char *strtok(char *, const char *), *strtok_r(char *, const char *, char **), *strsep(char **, const char *);
#ifdef __USE_GNU
char *strerror_r(int, char *, size_t), *strcasestr(const char *, const char *), *strchrnul(const char *, int);
void *mempcpy(void *, const void *, size_t), *memrchr(const void *, int, size_t);
void *memmem(const void *, size_t, const void *, size_t);
#else
int strerror_r(int, char *, size_t);
#endif

#ifdef __USE_GNU
#pragma sapa unsupported strdupa strndupa
#endif
