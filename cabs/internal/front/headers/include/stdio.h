#pragma once
#define _STDIO_H 1
#include <bits/null.h>
#include <bits/seek.h>
#include <bits/size_t.h>
#include <bits/types.h>
typedef __builtin_va_list va_list;
typedef __off_t off_t;
typedef __ssize_t ssize_t;
typedef struct _IO_FILE { long __words[__SIZEOF_LONG__ == 8 ? 27 : 37]; } FILE;
typedef struct _G_fpos_t { long __position; int __state[2]; } fpos_t;
extern FILE *stdin, *stdout, *stderr;
#define stdin stdin
#define stdout stdout
#define stderr stderr
#define EOF (-1)
#define BUFSIZ 8192
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2
#define FILENAME_MAX 4096
#define FOPEN_MAX 16
#define L_tmpnam 20
#define TMP_MAX 238328
#define P_tmpdir "/tmp"

int printf(const char *, ...), fprintf(FILE *, const char *, ...), dprintf(int, const char *, ...);
int sprintf(char *, const char *, ...), snprintf(char *, size_t, const char *, ...);
int vprintf(const char *, va_list), vfprintf(FILE *, const char *, va_list), vdprintf(int, const char *, va_list);
int vsprintf(char *, const char *, va_list), vsnprintf(char *, size_t, const char *, va_list);
int scanf(const char *, ...), fscanf(FILE *, const char *, ...), sscanf(const char *, const char *, ...);
int vscanf(const char *, va_list), vfscanf(FILE *, const char *, va_list), vsscanf(const char *, const char *, va_list);
int puts(const char *), fputs(const char *, FILE *), putchar(int), putc(int, FILE *), fputc(int, FILE *);
int getchar(void), getc(FILE *), fgetc(FILE *), ungetc(int, FILE *);
int getchar_unlocked(void), getc_unlocked(FILE *), putchar_unlocked(int), putc_unlocked(int, FILE *);
char *fgets(char *, int, FILE *), *tmpnam(char *);
ssize_t getline(char **, size_t *, FILE *), getdelim(char **, size_t *, int, FILE *);
size_t fread(void *, size_t, size_t, FILE *), fwrite(const void *, size_t, size_t, FILE *);
FILE *fopen(const char *, const char *), *freopen(const char *, const char *, FILE *), *fdopen(int, const char *);
FILE *tmpfile(void), *popen(const char *, const char *);
int fclose(FILE *), pclose(FILE *), fflush(FILE *), feof(FILE *), ferror(FILE *), fileno(FILE *);
int fseek(FILE *, long, int), fseeko(FILE *, off_t, int), fgetpos(FILE *, fpos_t *), fsetpos(FILE *, const fpos_t *);
long ftell(FILE *), ftello(FILE *);
int remove(const char *), rename(const char *, const char *), setvbuf(FILE *, char *, int, size_t), ftrylockfile(FILE *);
void perror(const char *), rewind(FILE *), clearerr(FILE *), setbuf(FILE *, char *), setlinebuf(FILE *);
void flockfile(FILE *), funlockfile(FILE *);
#ifdef __USE_GNU
int asprintf(char **, const char *, ...), vasprintf(char **, const char *, va_list);
#endif

#pragma sapa unsupported L_ctermid _IO_EOF_SEEN _IO_ERR_SEEN _IO_USER_LOCK _VA_LIST_DEFINED
#ifdef __USE_GNU
#pragma sapa unsupported L_cuserid RENAME_EXCHANGE RENAME_NOREPLACE RENAME_WHITEOUT SEEK_DATA SEEK_HOLE
#pragma sapa unsupported _PRINTF_NAN_LEN_MAX
#endif
