package cabs_test

import (
	"testing"

	"bboom/cabs"
)

const (
	largeRows = `long n = 1 << 20; int main() { char *r[2]; n *= 2; for (int i = 0; i < 2; i++) { r[i] = malloc(n); r[i][n - 1] = i; } `
	anyRows   = `int main() { int n = ANY, *r[2]; if (n < 1) return 0; for (int i = 0; i < 2; i++) { r[i] = malloc(n * sizeof(int)); r[i][n - 1] = i; } `
)

func TestLongPointersLeaveRoomForAnyBlock(t *testing.T) {
	for _, checks := range [][]string{nil, {"bounds", "memory"}} {
		runTraps(t, checking(checks...), []trap{
			{"unsafe", largeRows + `assert(r[0][n - 1]); }`},
			{"safe", largeRows + `assert(r[0][n - 1] < r[1][n - 1]); }`},
			{"unsafe", anyRows + `assert(n < 1 << 28); }`},
			{"safe", anyRows + `assert(r[0][n - 1] < r[1][n - 1]); }`},
			{"unsafe", `int *last; THREAD(f) { int n = ANY; if (n > 0) { __atomic_store_n(&last, calloc(n, sizeof(int)), 5); assert(n < 1000000); } return 0; } BOTH(f, f, 0)`},
			{"unsafe", `int main() { long n = __VERIFIER_nondet_long(); char *p = calloc(n, 1); if (n > 1L << 32) { p[1L << 32] = 1; assert(p[0]); } }`},
			{"safe", `int main() { long n = __VERIFIER_nondet_long(); char *p = calloc(n, 1); if (n > 1L << 32) { p[1L << 32] = 1; assert(!p[0]); } }`},
			{"unsafe", `struct s { char text[4096]; }; int main() { int n = ANY; struct s *p = calloc(n, sizeof *p); if (n > 1 << 20) { p[1 << 20].text[0] = 1; assert(p->text[0]); } }`},
		})
	}
	runTraps(t, checking(), []trap{
		{"unsafe", `int main(int argc, char **argv) { if (argc > 100000) assert(argv[100000][0] == argv[0][0]); }`},
		{"safe", `int main(int argc, char *argv[]) { for (int i = 0; i < argc; i++) assert(argv[i]); }`},
	})
}

func TestNoRunPassesATightLimitInSilence(t *testing.T) {
	runTraps(t, cabs.Options{DataModel: "ILP32"}, []trap{
		{"unknown: KiB in a block, but a run can go past that", largeRows + `assert(r[0][n - 1]); }`},
		{"unknown: KiB in a block, but a run can go past that", anyRows + `assert(n < 1 << 28); }`},
		{"unsafe", anyRows + `assert(n < 5); }`},
		{"refused: a block of more than", `unsigned n = 2000000000; int main() { char *p = malloc(n), *q = p + ANY; *q = 1; assert(p == q); }`},
		{"unknown: blocks, but a run can go past that", `struct s { char b[1 << 26]; } *r[20]; int main() { for (int i = 0; i < 20; i++) r[i] = malloc(sizeof **r); assert(r[0] == r[1]); }`},
		{"unknown: no argument beyond", `int main(int argc, char **argv) { if (argc > 100000) assert(argv[100000][0] == argv[0][0]); }`},
		{"unsafe", `int main(int argc, char **argv) { assert(argc < 100000 || argv[argc]); }`},
		{"safe", `int main(int argc, char **argv) { assert(argv[0] && !argv[argc]); }`},
	})
}

func TestAssemblyIsRefusedOnlyWhereARunGetsToIt(t *testing.T) {
	const count = `int x; int count(void) { return ({ __asm__("incl %0" : "+m"(x)); x; }); } `
	runTraps(t, checking(), []trap{
		{"safe", count + `int main() { int n = ANY & 3; if (n > 3) count(); assert(!x); }`},
		{"unsafe", count + `int main() { if (ANY) count(); assert(x); }`},
		{"refused: assembly", count + `int main() { count(); assert(!x); }`},
		{"refused: assembly", count + `THREAD(f) { if (x) count(); x = 1; return 0; } BOTH(f, f, assert(x == 1))`},
	})
	runTraps(t, checking("deadlock"), []trap{{"refused: assembly", count + `THREAD(f) { count(); return 0; } BOTH(f, f, 0)`}})
}
