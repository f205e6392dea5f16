/* Streams and files. Each call may fail, or may read anything, whatever the calls before it did. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

const char __standard_streams[3];
FILE *stdin = (FILE *)&__standard_streams[0], *stdout = (FILE *)&__standard_streams[1], *stderr = (FILE *)&__standard_streams[2];

void __read_stream(FILE *stream) { __model_read_from(stream == (FILE *)__standard_streams), __model_error_any(); }

static int fails(void) { return __model_error_any(), -__model_any_bool(); }

static size_t up_to(size_t most) {
    size_t count = __model_any_size();
    return count < most ? count : most;
}

FILE *tmpfile(void) { return __model_write_files(), fails() ? NULL : __model_library_memory(); }

FILE *fopen(const char *path, const char *mode) {
    __model_read_string(path);
    __model_read_string(mode);
    ONLY_IF(mode[0] != 'r' || (mode[1] && (mode[1] == '+' || mode[2] == '+')), __model_write_files());
    FILE *stream = __model_library_memory();
    return fails() ? NULL : stream;
}

int open(const char *path, int flags, ...) {
    __model_read_string(path);
    ONLY_IF(flags, __model_write_files());
    int descriptor = __model_any_unsigned() >> 1;
    return fails() || descriptor <= STDERR_FILENO ? -1 : descriptor;
}

int fclose(FILE *stream) { return fails(); }
int close(int descriptor) { return fails(); }
int fseek(FILE *stream, long offset, int whence) { return fails(); }
long ftell(FILE *stream) { return __read_stream(stream), fails() ? -1 : (long)(__model_any_size() >> 1); }
int feof(FILE *stream) { return __read_stream(stream), __model_any_bool(); }
int ferror(FILE *stream) { return __model_any_bool(); }
void rewind(FILE *stream) {}
void clearerr(FILE *stream) {}
void setlinebuf(FILE *stream) {}

int setvbuf(FILE *stream, char *buffer, int mode, size_t size) {
    __model_guard(!buffer, "a stream with a buffer of the program's is not supported");
    return 0;
}

void setbuf(FILE *stream, char *buffer) { setvbuf(stream, buffer, _IOFBF, BUFSIZ); }

int fgetc(FILE *stream) {
    __read_stream(stream);
    int c = __model_any_byte(), ended = __model_any_bool();
    return ended ? EOF : c;
}

int getchar(void) { return fgetc((FILE *)__standard_streams); }

char *fgets(char *line, int size, FILE *stream) {
    __read_stream(stream);
    if (size < 1 || (size > 1 && __model_any_bool())) return NULL;
    int i = 0;
    while (i < size - 1) {
        char c = __model_any_byte();
        line[i++] = c;
        if (c == '\n' || __model_any_bool()) break;
    }
    __model_terminate(line, i);
    return line;
}

/* The size of a new block is any that is enough. */
ssize_t getdelim(char **line, size_t *size, int delimiter, FILE *stream) {
    __read_stream(stream);
    char *text = *line;
    size_t length = __model_any_unsigned() >> 1;
    if (!__model_given(text) || *size <= length) {
        size_t wanted = length + 1 + (__model_any_unsigned() >> 1);
        free(text);
        *line = text = malloc(wanted), *size = wanted;
    }
    if (!__model_given(text) || length == 0) return -1;
    for (size_t i = 0; i < length; i++) {
        char c = __model_any_byte();
        __VERIFIER_assume(c != (char)delimiter || i + 1 == length);
        text[i] = c;
    }
    __model_terminate(text, length);
    return length;
}

ssize_t getline(char **line, size_t *size, FILE *stream) { return getdelim(line, size, '\n', stream); }

size_t fread(void *to, size_t size, size_t count, FILE *stream) {
    __read_stream(stream);
    if (size == 0) return 0;
    if (__model_any_bool()) return __model_fill(to, size * count), count;
    size_t bytes = up_to(size * count);
    __model_fill(to, bytes);
    return bytes / size;
}

ssize_t read(int descriptor, void *to, size_t count) {
    __model_read_from(descriptor == STDIN_FILENO);
    if (fails()) return -1;
    size_t bytes = up_to(count);
    __model_fill(to, bytes);
    return bytes;
}

ssize_t pread(int descriptor, void *to, size_t count, off_t offset) { return read(descriptor, to, count); }

size_t fwrite(const void *from, size_t size, size_t count, FILE *stream) {
    __model_read_bytes(from, size * count);
    __model_error_any();
    return up_to(count);
}

ssize_t write(int descriptor, const void *from, size_t count) {
    __model_read_bytes(from, count);
    ONLY_IF(descriptor != STDOUT_FILENO && descriptor != STDERR_FILENO, __model_write_files());
    ssize_t bytes = up_to(count);
    return fails() ? -1 : bytes;
}
