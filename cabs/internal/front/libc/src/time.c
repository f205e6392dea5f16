/* Clocks. A reading has its seconds above its fraction, so that later ones are greater. Each clock is on its own. */
#include <errno.h>
#include <limits.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/times.h>
#include <time.h>

#define FRACTION_BITS 30
#define SECONDS(reading) ((reading) >> FRACTION_BITS)
#define FRACTION(reading) ((reading) & ((1 << FRACTION_BITS) - 1))
#define NANO 1000000000
enum { TIME = 16, TIME_OF_DAY, PROCESSOR_TIME };

static unsigned long long now(int clock, unsigned per_second) {
    __model_rely_on("clocks do not go back, and the year is between 2005 and 2037");
    unsigned long long bits = __model_time_bits(), seconds = SECONDS(bits) & INT_MAX, fraction = FRACTION(bits);
    _Bool is_date = clock == CLOCK_REALTIME || clock == TIME || clock == TIME_OF_DAY;
    return __model_no_earlier(clock, (seconds | is_date << 30) << FRACTION_BITS | (fraction < per_second ? fraction : 0));
}

time_t time(time_t *also) {
    time_t seconds = SECONDS(now(TIME, 1));
    IF_GIVEN(also, *also = seconds);
    return seconds;
}

clock_t clock(void) { return SECONDS(now(PROCESSOR_TIME, 1)); }

int gettimeofday(struct timeval *to, void *zone) {
    unsigned long long reading = now(TIME_OF_DAY, 1000000);
    IF_GIVEN(to, (to->tv_sec = SECONDS(reading), to->tv_usec = FRACTION(reading)));
    IF_GIVEN(zone, (*(struct timezone *)zone = (struct timezone){__model_inexact_int(), __model_inexact_int()}));
    return 0;
}

static int read_clock(clockid_t clock, struct timespec *to) {
    unsigned long long reading = now(clock, NANO);
    to->tv_sec = SECONDS(reading), to->tv_nsec = FRACTION(reading);
    return 0;
}

/* A thread's own clock, and those that a system may lack, are not modelled. */
int clock_gettime(clockid_t clock, struct timespec *to) {
    return BETWEEN(clock, CLOCK_REALTIME, CLOCK_BOOTTIME) && clock != CLOCK_THREAD_CPUTIME_ID ? read_clock(clock, to) : clock_getres(clock, to);
}

int clock_getres(clockid_t clock, struct timespec *to) {
    IF_GIVEN(to, (to->tv_sec = __model_inexact_int() & INT_MAX, to->tv_nsec = (unsigned)__model_inexact_int() % NANO));
    return BETWEEN(clock, CLOCK_REALTIME, CLOCK_BOOTTIME) ? 0 : (__model_error_any(), -!__model_inexact_int());
}

int timespec_get(struct timespec *to, int base) { return base == TIME_UTC ? clock_gettime(CLOCK_REALTIME, to), base : 0; }

clock_t times(struct tms *to) {
    IF_GIVEN(to, *to = *(struct tms *)__model_library_memory());
    return __model_inexact_size();
}

int getrusage(int who, struct rusage *to) { return *to = *(struct rusage *)__model_library_memory(), 0; }

/* No signal ends a sleep, so what remains of it is never stored. */
int clock_nanosleep(clockid_t clock, int flags, const struct timespec *span, struct timespec *remaining) {
    return (span->tv_sec < 0) | ((unsigned long)span->tv_nsec >= NANO) ? EINVAL : 0;
}

int nanosleep(const struct timespec *span, struct timespec *remaining) {
    _Bool invalid = clock_nanosleep(CLOCK_REALTIME, 0, span, remaining);
    __model_error_if(invalid, EINVAL);
    return -invalid;
}

/* The calendar is not modelled. */
static void *in_static_buffer(const void *from, size_t size) {
    __model_rely_on("no race on the buffers of localtime, ctime and their like");
    __model_read_bytes(from, size);
    return __model_library_memory();
}

struct tm *localtime(const time_t *t) { return in_static_buffer(t, sizeof *t); }
struct tm *gmtime(const time_t *t) { return in_static_buffer(t, sizeof *t); }
char *ctime(const time_t *t) { return in_static_buffer(t, sizeof *t); }
char *asctime(const struct tm *date) { return in_static_buffer(date, sizeof *date); }

struct tm *localtime_r(const time_t *t, struct tm *to) {
    __model_read_bytes(t, sizeof *t);
    *to = *(struct tm *)__model_library_memory();
    return to;
}

struct tm *gmtime_r(const time_t *t, struct tm *to) { return localtime_r(t, to); }
char *ctime_r(const time_t *t, char *to) { return __model_read_bytes(t, sizeof *t), __model_scribble(to, 26), to; }
char *asctime_r(const struct tm *date, char *to) { return __model_read_bytes(date, sizeof *date), __model_scribble(to, 26), to; }

size_t strftime(char *to, size_t size, const char *format, const struct tm *date) {
    __model_read_string(format);
    __model_read_bytes(date, sizeof *date);
    if (size == 0) return 0;
    size_t length = __model_inexact_size();
    length = length < size ? length : 0;
    __model_scribble(to, length + 1);
    return length;
}
