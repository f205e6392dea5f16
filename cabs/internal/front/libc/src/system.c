/* What the system tells a program of its files, its host and its signals. None of it is modelled. */
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

static int may_fail(void) { return __model_error_any(), -__model_any_bool(); }

int fstat(int descriptor, struct stat *to) {
    if (may_fail()) return -1;
    *to = *(struct stat *)__model_library_memory();
    to->st_size = __model_inexact_size() >> 1;
    return 0;
}

int stat(const char *path, struct stat *to) { return __model_read_string(path), fstat(0, to); }
int lstat(const char *path, struct stat *to) { return stat(path, to); }

int gethostname(char *to, size_t size) {
    __model_error_any();
    if (size == 0) return -1;
    size_t length = __model_inexact_size();
    __model_scribble(to, length < size ? length + 1 : size);
    /* A name that is cut short has no end. */
    if (size <= 64 && length >= size) return to[size - 1] = __model_inexact_int(), -1;
    return 0;
}

/* No signal is delivered, since a program that installs a handler is refused. So a mask has no effect. */
int sigemptyset(sigset_t *set) { return *set = *(sigset_t *)__model_library_memory(), 0; }
int sigfillset(sigset_t *set) { return sigemptyset(set); }

int sigaddset(sigset_t *set, int number) {
    sigemptyset(set);
    return BETWEEN(number, 1, SIGSYS) ? 0 : (__model_error_any(), -!__model_inexact_int());
}

int sigdelset(sigset_t *set, int number) { return sigaddset(set, number); }
int sigismember(const sigset_t *set, int number) { return __model_read_bytes(set, sizeof(long)), __model_error_any(), __model_inexact_int(); }

int pthread_sigmask(int how, const sigset_t *set, sigset_t *old) {
    IF_GIVEN(set, __model_read_bytes(set, sizeof(long)));
    IF_GIVEN(old, sigemptyset(old));
    return BETWEEN(how, SIG_BLOCK, SIG_SETMASK) ? 0 : __model_inexact_int();
}

int sigprocmask(int how, const sigset_t *set, sigset_t *old) { return pthread_sigmask(how, set, old) ? __model_error_any(), -1 : 0; }
