package cabs_test

import (
	"strings"
	"testing"

	"bboom/cabs"
)

const libraryHeaders = `#include <ctype.h>
#include <getopt.h>
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>
#define MAIN int main(int argc, char **argv)
`

func runLibraryTraps(t *testing.T, options cabs.Options, traps []trap) {
	t.Parallel()
	for i := range traps {
		traps[i].source = libraryHeaders + traps[i].source
	}
	runTraps(t, options, traps)
}

func TestNoFailureThatRestsOnAnInexactValueIsReal(t *testing.T) {
	runLibraryTraps(t, cabs.Options{}, []trap{
		{"unknown", `volatile double d = 1; MAIN { assert(d > 0); }`},
		{"unknown", `volatile double d = 2; int x; MAIN { x = d; int y = x + 1; assert(y == 3); }`},
		{"unknown", `double d; MAIN { int n = 0; if (d > 1) n++; assert(n == 0); }`},
		{"unknown", `volatile double d = 2; MAIN { int n = 0; if (d > 1) n++; assert(n == 1); }`},
		{"unknown", `double d; int g; MAIN { if (d > 1) g = 1; assert(!g); }`},
		{"unknown", `double d; MAIN { int a[2] = {0}; a[(int)d & 1] = 1; assert(a[0]); }`},
		{"unknown", `double d; MAIN { int n = 0, k = 0; if (d > 1) { k = ANY; if (k) n = 1; } assert(n == 0); }`},
		{"unknown", `double d; int x; THREAD(f) { x = d > 1; return 0; } MAIN { START(t, f); assert(!x); }`},
		{"unknown", `union { float f; int i; } u; float zero; MAIN { u.f = zero; assert(u.i == 0); }`},
		{"unknown", `struct { char c; int i; } s; MAIN { assert(((char *)&s)[1] == 0); }`},
		{"unknown", `MAIN { assert(lround(exp(0)) == 1); }`},
		{"unsafe", `double d; MAIN { int n = 0, m = 0; if (d > 1) n++; m++; assert(n >= 0 && m == 0 || m == 0); }`},
		{"unsafe", `double d; MAIN { int x = d; x = 4; assert(ANY ? x == 3 : (int)d == 0); }`},
		{"safe", `MAIN { assert((int)ceil(10 / 4.0) == 3 && (int)pow(2, 10) == 1024 && (long)sqrt(99) == 9); }`},
		{"unsafe", `MAIN { assert(0.1 + 0.2 == 0.3); }`},
		{"safe", `double d; MAIN { int n = 0; if (d > 1) n++; assert(n < 2 && (int)2.5 == 2); }`},
	})
}

func TestWhatRoundingOrAWriteCanChangeIsInexact(t *testing.T) {
	runLibraryTraps(t, cabs.Options{}, []trap{
		{"unsafe", `MAIN { int n = ANY; assert(n < 1e7); }`},
		{"safe", `MAIN { int i = 7; long n = 1L << 53; assert((char)(float)i == 7 && (long)(double)n == n && (double)n > i); }`},
		{"safe", `MAIN { for (int n = 0; n < 10; n++) for (long k = 1; k < 5; k++)
			assert((int)ceil((double)n / k) == (n + k - 1) / k && floorf(n / (float)k) == n / k && (int)(n / 4.0) == n / 4); }`},
		{"safe", `MAIN { int n = 49, i = 0; while (i < sqrt(n)) i++; assert(i == 7 && sqrt(n) == i && i > sqrt(n - 1) && i + 1 > sqrt(n + 14)); }`},
		{"unsafe", `MAIN { int n = 9, k = 4; assert(ceil((double)n / k) == 2); }`},
		{"unknown", `MAIN { int n = -9; assert(floor(n / 4.0) == -2); }`},
		{"unknown", `MAIN { int n = 9, k = 0; assert(ceil((double)n / k) < 1e30); }`},
		{"unknown", `MAIN { int n = (1 << 30) + 1; assert(ceil((float)(n / 2.0)) > 1 << 29); }`},
		{"unknown", `MAIN { int n = (1 << 30) + 1; assert(ceil(n / 2.0f) > 1 << 29); }`},
		{"unknown", `MAIN { int n = -1, i = 1; assert(i > sqrt(n)); }`},
		{"unknown", `MAIN { int n = 4, i = -3; assert(i > sqrt(n)); }`},
		{"unknown", `MAIN { int n = ANY; assert((int)(float)n == n); }`},
		{"unknown", `MAIN { int n = ANY; assert((int)(double)(float)n == n); }`},
		{"unknown", `MAIN { int n = ANY; assert(n != 16777217 || n > 16777216.0f); }`},
		{"unknown", `MAIN { int n = ANY; assert(n != INT32_MAX || n < 2147483648.0f); }`},
		{"unknown", `MAIN { long n = 1L << 53; assert((double)n != (double)(n + 1)); }`},
		{"unknown", `MAIN { int n = -1; assert((unsigned)(double)n); }`},
		{"unknown", `double d = 1; THREAD(f) { assert(d == 1); return 0; } MAIN { START(t, f); d = 2; }`},
		{"unknown", `double d = 1, *p = &d; MAIN { int was = d == 1; *p = 2; assert(was && d == 1); }`},
		{"unknown", `double d = 1; void set(void) { d = 2; } void (*next)(void), (*now)(void);
			MAIN { for (;;) { assert(d == 1); if (now) now(); now = next; next = set; } }`},
		{"unknown", `void f(double d) { while (d < 2) d++; assert(0); } MAIN { f(0); }`},
		{"unknown", `MAIN { double d = 1; scanf("%lf", &d); assert(d == 1); }`},
		{"unknown", `extern const double d; MAIN { assert(d == 0); }`},
	})
}

func TestWhatIsClaimedAfterAnInexactFailure(t *testing.T) {
	check := func(body string) *cabs.Result {
		source := trapPrelude + `double d; atomic_int n; THREAD(f) { ` + body + ` return 0; } int main() { for (;;) { START(t, f); } }`
		result, err := cabs.Check(t.Context(), "t.c", []byte(source), cabs.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	if r := check(`assert(d > 0);`); r.Verdict != cabs.Unknown || r.Method != "" || !strings.Contains(r.Reason, "(assertion") {
		t.Errorf("%s by %q: %s", r.Verdict, r.Method, r.Reason)
	}
	if r := check(`assert(n++ < 2); assert(d > 0);`); r.Threads != 3 || len(r.Warnings) != 1 {
		t.Errorf("one thread may fail, but got %d threads and %q", r.Threads, r.Warnings)
	}
	if r := check(`int k = n++; assert(k < 2 && (k < 3 || d > 0));`); r.Threads != 3 || len(r.Warnings) != 0 {
		t.Errorf("three threads are the fewest, but got %d and %q", r.Threads, r.Warnings)
	}
}

func TestAThreadThatMeetsAnInexactValueDoesNotWait(t *testing.T) {
	const locks = `pthread_mutex_t m; double d; THREAD(f) { pthread_mutex_lock(&m); `
	runLibraryTraps(t, cabs.Options{Checks: []string{"deadlock"}}, []trap{
		{"unknown", locks + `if (d == 0) pthread_mutex_unlock(&m); return 0; } BOTH(f, f, )`},
		{"unsafe", locks + `if (ANY || d == 0) return 0; pthread_mutex_unlock(&m); } BOTH(f, f, )`},
		{"safe", locks + `char s[2]; scanf("%1s", s); pthread_mutex_unlock(&m); return 0; } BOTH(f, f, )`},
	})
}

// Each assertion holds with glibc, or fails with it. The verdict must not be the opposite.
func TestWhatIsNotModelledContainsGlibc(t *testing.T) {
	var traps []trap
	for _, c := range []struct{ setup, truth string }{
		{`char b[16]; sprintf(b, "%.1f", 2.5)`, `b[0] == '2' && b[2] == '5' && !b[3]`},
		{`char b[4]; int n = snprintf(b, 4, "%#x", 4095)`, `n == 5 && b[1] == 'x' && b[2] == 'f'`},
		{`char b[8]; int n = snprintf(b, 8, "%*d", 3, 1)`, `n == 3 && b[0] == ' '`},
		{`char *s = strerror(2)`, `s[0] == 'N'`},
		{`time_t t = 0; struct tm d; gmtime_r(&t, &d)`, `d.tm_year == 70`},
		{`time_t t = 0; char b[8]; size_t n = strftime(b, 8, "%Y", gmtime(&t))`, `n == 4 && b[1] == '9'`},
		{`char b[32]; strerror_r(2, b, sizeof b)`, `b[0] == 'N'`},
		{`int e; frexp(8, &e)`, `e == 4`},
		{`char *s = "1e3,", *e; strtod(s, &e)`, `e == s + 3`},
		{`unsigned seed = 1; rand_r(&seed)`, `seed == 662824084`},
		{`struct stat s; if (stat("/", &s)) return 0`, `S_ISDIR(s.st_mode)`},
		{`char b[80]; gethostname(b, sizeof b)`, `b[0] != ' '`},
		{`sigset_t s; sigemptyset(&s); sigaddset(&s, SIGINT); pthread_sigmask(SIG_BLOCK, &s, 0)`, `sigismember(&s, SIGINT) == 1`},
		{`time_t t = time(0); sleep(2)`, `time(0) > t`},
	} {
		traps = append(traps, trap{"unknown", "MAIN { " + c.setup + "; assert(" + c.truth + "); }"},
			trap{"unknown", "MAIN { " + c.setup + "; assert(!(" + c.truth + ")); }"})
	}
	runLibraryTraps(t, cabs.Options{}, traps)
}

func TestInputIsAny(t *testing.T) {
	runLibraryTraps(t, cabs.Options{}, []trap{
		{"unsafe", `MAIN { int a = 0; short b = 0; scanf("%d,%hd", &a, &b); assert(a != -77777 || b != 12); }`},
		{"safe", `MAIN { int a = 1, b = 2, n = scanf("%d %*d %d", &a, &b); assert(n >= -1 && n <= 2 && (n > 0 || a == 1) && (n > 1 || b == 2)); }`},
		{"unsafe", `MAIN { int a; assert(scanf("%d", &a) != EOF); }`},
		{"unsafe", `MAIN { int a; assert(fscanf(stdin, "%d", &a) != 0); }`},
		{"safe", `MAIN { char c, s[3]; int n = scanf(" %c%2s", &c, s); assert(n != 0 && (n < 1 || c != ' ') && (n < 2 || s[0] != '\n')); }`},
		{"unsafe", `MAIN { char s[4]; if (scanf("%3s", s) == 1) assert(strcmp(s, "no")); }`},
		{"unsafe", `MAIN { char s[4]; if (fgets(s, sizeof s, stdin)) assert(strcmp(s, "y\n")); }`},
		{"safe", `MAIN { char s[3] = "ab"; if (fgets(s, 2, stdin)) assert(!s[1]); else assert(s[1] == 'b'); }`},
		{"unsafe", `MAIN { int x = 0; if (read(0, &x, sizeof x) == 2) assert(x != 0x0102); }`},
		{"safe", `MAIN { int x = 0; if (read(0, &x, sizeof x) == 1) assert(x >= 0 && x < 256); }`},
		{"unsafe", `MAIN { short a[2] = {0}; FILE *f = fopen("in", "rb"); if (f && fread(a, 2, 2, f) == 2) assert(a[1] != -5); }`},
		{"unknown", `MAIN { FILE *f = tmpfile(); if (f) { fputc('a', f); rewind(f); assert(fgetc(f) != 'b'); } }`},
		{"unsafe", `MAIN { char *s = 0; size_t n = 0; if (getline(&s, &n, stdin) == 2) assert(s[0] != 'y' || s[1] != '\n' || s[2]); }`},
		{"safe", `MAIN { int c = getchar(); assert(c >= EOF && c < 256); }`},
		{"safe", `MAIN { struct timespec a, b; clock_gettime(CLOCK_MONOTONIC, &a); usleep(1); clock_gettime(CLOCK_MONOTONIC, &b);
			assert(b.tv_nsec < 1000000000 && (a.tv_sec < b.tv_sec || a.tv_sec == b.tv_sec && a.tv_nsec <= b.tv_nsec)); }`},
		{"unsafe", `MAIN { struct timeval a, b; gettimeofday(&a, 0); gettimeofday(&b, 0); assert(a.tv_usec <= b.tv_usec); }`},
		{"safe", `MAIN { long n = sysconf(_SC_NPROCESSORS_ONLN); assert(n > 0 && n == sysconf(_SC_NPROCESSORS_ONLN)); }`},
		{"refused: %n", `MAIN { int n; scanf("%n", &n); }`},
		{"refused: one literal", `MAIN { int n; scanf(argv[0], &n); }`},
		{"refused: %n", `MAIN { int n; char b[4]; sprintf(b, "%n", &n); }`},
		{"safe", `MAIN { struct stat s; s.st_size = -1; assert(fstat(0, &s) ? s.st_size == -1 : s.st_size >= 0); }`},
		{"refused: could call", `void stop(int n) {} MAIN { struct sigaction a; a.sa_handler = stop; sigemptyset(&a.sa_mask); sigaction(SIGINT, &a, 0); }`},
		{"refused: pipe has no body", `MAIN { int ends[2]; pipe(ends); }`},
	})
}

func TestAnyArguments(t *testing.T) {
	runLibraryTraps(t, cabs.Options{}, []trap{
		{"unsafe", `MAIN { if (argc > 2) assert(atoi(argv[1]) != -7 || atol(argv[2]) != 1L << 40); }`},
		{"safe", `MAIN { if (argc > 1) assert(atoi(argv[1]) == atoi(argv[1])); }`},
		{"safe", `MAIN { if (argc > 1 && !argv[1][0]) assert(atoi(argv[1]) == 0); }`},
		{"safe", `MAIN { if (argc > 1) { argv[1][0] = 'x'; assert(atoi(argv[1]) == 0); } }`},
		{"unsafe", `MAIN { char *e; if (argc > 1 && strtol(argv[1], &e, 10) == 12) assert(*e != 'k'); }`},
		{"safe", `MAIN { char *e; if (argc > 1 && strtol(argv[1], &e, 10) == 12) assert(e != argv[1]); }`},
		{"unsafe", `MAIN { errno = 0; if (argc > 1) strtoul(argv[1], 0, 0); assert(errno == 0); }`},
		{"safe", `MAIN { errno = 0; if (argc > 1 && strtol(argv[1], 0, 0) == 5) assert(errno == 0); }`},
		{"safe", `MAIN { int n = 3; if (argc > 1 && sscanf(argv[1], "%d", &n) < 1) assert(n == 3); }`},
		{"unsafe", `MAIN { if (argc > 1) assert(strcmp(argv[1], "-v")); }`},
		{"unsafe", `MAIN { if (getopt(argc, argv, "vn:") == 'v' && getopt(argc, argv, "vn:") == 'n') assert(argc != 2 || atoi(optarg) != 9); }`},
		{"unsafe", `MAIN { assert(getopt(argc, argv, ":n:") != ':'); }`},
		{"safe", `MAIN { int c = getopt(argc, argv, "vn:"); assert(optind <= argc && (c == 'n' ? optarg != 0 : c == 'v' || c == '?' || c == -1)); }`},
		{"unsafe", `int set; struct option all[] = {{"a", 0, 0, 1}, {"b", 0, &set, 2}, {0}}; MAIN { getopt_long(argc, argv, "", all, 0); assert(!set); }`},
	})
}

func TestGivenArguments(t *testing.T) {
	runLibraryTraps(t, cabs.Options{Arguments: []string{"-n", "12", "é", "-x"}}, []trap{
		{"safe", `MAIN { assert(argc == 5 && !argv[5] && atoi(argv[2]) == 12 && strlen(argv[3]) == 2 && !strcmp(argv[1], "-n")); }`},
		{"unsafe", `MAIN { assert(atoi(argv[2]) != 12); }`},
		{"safe", `MAIN { argv[1] = argv[2]; argv[1][0]++; assert(atoi(argv[2]) == 22); }`},
		{"safe", `MAIN { assert(getopt(argc, argv, "n:") == 'n' && optarg == argv[2] && optind == 3); }`},
		{"refused: follows an operand", `MAIN { while (getopt(argc, argv, "n:x") != -1); }`},
	})
}

func TestRacesSeeTheLibrary(t *testing.T) {
	var traps []trap
	for access, want := range map[string]string{
		`printf("%d %s", 1, b)`: "unsafe", `printf("%.2s %p", b, b)`: "safe", `puts(b)`: "unsafe", `fwrite(b, 1, 3, stdout)`: "unsafe", `write(1, b, 2)`: "safe",
		`strlen(b)`: "unsafe", `strchr(b, 'b')`: "safe", `strcpy(b, "x")`: "safe", `strcpy(b, "xy")`: "unsafe", `memset(b, 0, sizeof b)`: "unsafe",
		`memset(b + 3, 0, 60)`: "safe", `char c[3]; memcpy(c, b, 3)`: "unsafe", `sprintf(b, "%d", 7)`: "safe", `sprintf(b, "%d", 17)`: "unsafe",
		`scanf("%c", b + 2)`: "unsafe", `snprintf(b, 2, "%f", 1.0)`: "safe", `sprintf(b, "%f", 1.0)`: "unknown", `free(strdup(b))`: "unsafe",
	} {
		traps = append(traps, trap{want, `char b[64] = "abc"; THREAD(f) { b[2] = 'z'; return 0; } MAIN { START(t, f); ` + access + `; }`})
	}
	runLibraryTraps(t, cabs.Options{Checks: []string{"races"}}, append(traps,
		trap{"unsafe", `THREAD(f) { char s[] = "a b"; strtok(s, " "); return 0; } BOTH(f, f, )`},
		trap{"unsafe", `void *p; THREAD(f) { memset(p, 0, 8); return 0; } MAIN { p = malloc(8); START(a, f); START(b, f); }`},
		trap{"safe", `union { int i; char c[4]; } u; THREAD(f) { u.c[0] = 1; return 0; } THREAD(g) { memset(&u.c[1], 0, 3); return 0; } BOTH(f, g, )`},
		trap{"safe", `struct { char s[2][4]; int at; pthread_mutex_t m; } q; char *name = "abc";
			THREAD(f) { pthread_mutex_lock(&q.m); strcpy(q.s[q.at], name); q.at ^= 1; pthread_mutex_unlock(&q.m); return 0; } MAIN { for (;;) { START(t, f); } }`},
	))
}

func TestChecksOfMemorySeeTheLibrary(t *testing.T) {
	runLibraryTraps(t, cabs.Options{Checks: []string{"memory", "bounds", "pointers"}}, []trap{
		{"unsafe", `MAIN { char *p = strdup("a"); free(p); printf("%s", p); }`},
		{"safe", `MAIN { char *p = strdup("a b"); puts(strtok(p, " ")); free(p); }`},
		{"safe", `MAIN { char *p = strdup("a"); if (p) puts(p); }`},
		{"unsafe", `MAIN { char *p = strdup("a"); assert(p); }`},
		{"unsafe", `MAIN { int *p = malloc(400); free(p); memset(p, 0, 400); }`},
		{"unsafe", `MAIN { int a[100]; memset(a, 0, sizeof a + 1); }`},
		{"unsafe", `MAIN { char b[2] = "ab"; puts(b); }`},
		{"safe", `THREAD(f) { char b[32]; snprintf(b, sizeof b, "%f", 1.0); puts(b); return 0; } MAIN { for (;;) { START(t, f); } }`},
		{"unsafe", `MAIN { char b[3]; sprintf(b, "%d", 12); b[2] = 'x'; puts(b); }`},
		{"unsafe", `MAIN { char b[3] = "abc"; sprintf(b, "%d", 1); puts(b + 2); }`},
		{"unsafe", `struct { char b[2]; int n; } s; MAIN { strcpy(s.b, "ab"); }`},
		{"unsafe", `struct { char b[4]; int n; } s[3]; MAIN { sprintf(s[ANY & 1].b, "t%d", 100); }`},
		{"safe", `struct s { long id; char b[4]; }; MAIN { struct s *s = calloc(3, sizeof *s); int i = ANY & 1; sprintf(s[i].b, "t%d", i); assert(!s[1].id && s[i].b[1] == '0' + i); }`},
		{"unsafe", `MAIN { char b[11]; sprintf(b, "%d", ANY); }`},
		{"safe", `MAIN { char b[12]; sprintf(b, "%d", ANY); assert(snprintf(0, 0, "%d", 10) == 2); }`},
		{"unsafe", `MAIN { char b[2]; scanf("%s", b); }`},
		{"unsafe", `MAIN { return atoi(argv[1]); }`},
		{"safe", `MAIN { return argc > 1 ? printf("%s", argv[1]), atoi(argv[1]) : time(0) < 0; }`},
	})
}

func TestLongArraysAndOtherSpellings(t *testing.T) {
	runLibraryTraps(t, cabs.Options{}, []trap{
		{"safe", `struct { int n; struct { char c; long l; } a[5000]; } s; void clear(void *p) { memset(p, -1, sizeof s); }
			MAIN { unsigned i = ANY; clear(&s); assert(s.n == -1 && (i >= 5000 || s.a[i].l == -1)); }`},
		{"unsafe", `int a[5000]; MAIN { a[4999] = 1; memset(a, 0, 40 * sizeof *a); assert(!a[4999]); }`},
		{"unsafe", `int x, y; struct s { int *p; } a = {&x}, b = {&y}; MAIN { memcpy(&a, &b, sizeof a); *a.p = 1; assert(!y); }`},
		{"safe", `struct { int n; double d; } a = {3}, b; MAIN { void *p = malloc(sizeof a); memcpy(p, &a, sizeof a); memcpy(&b, p, sizeof b); assert(b.n == 3); }`},
		{"unsafe", `int a[2]; THREAD(f) { memset(a, 1, sizeof a); return 0; } MAIN { START(t, f); int first = a[0]; assert(a[1] || !first); }`},
		{"safe", `int __isoc99_sscanf(const char *, const char *, ...), __sprintf_chk(char *, int, size_t, const char *, ...);
			MAIN { char b[4]; int n; __sprintf_chk(b, 1, 4, "%d", 42); __isoc99_sscanf(b, "%d", &n); assert(n == 42 && __builtin_strlen(b) == 2); }`},
		{"safe", `int n; void say(const char *f, ...) { va_list l; va_start(l, f); vprintf(f, l); va_end(l); } MAIN { say("%d", n++); assert(n); }`},
		{"refused: %n", `int n; void say(const char *f, ...) { va_list l; va_start(l, f); vprintf(f, l); } MAIN { say("%n", &n); }`},
		{"safe", `MAIN { asm("rep;nop"); asm volatile("pause\n\t" ::: "memory"); asm("lock; addl $0,0(%%rsp)" ::: "cc"); assert(argc); }`},
		{"refused: assembly", `MAIN { asm("nop; hlt"); }`},
	})
}
