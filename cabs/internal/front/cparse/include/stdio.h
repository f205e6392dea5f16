#pragma once
#include <stddef.h>
typedef struct __sapa_file FILE;
extern FILE *stdin, *stdout, *stderr;
#define EOF (-1)
#define BUFSIZ 8192
int printf(const char *, ...), fprintf(FILE *, const char *, ...);
int puts(const char *), fputs(const char *, FILE *), putchar(int), fputc(int, FILE *), fflush(FILE *);
void perror(const char *);
int sprintf(char *, const char *, ...), snprintf(char *, size_t, const char *, ...);
int getchar(void), scanf(const char *, ...), sscanf(const char *, const char *, ...);
char *fgets(char *, int, FILE *);
FILE *fopen(const char *, const char *);
int fclose(FILE *);
