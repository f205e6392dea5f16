package exhaust

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// observations bounds the number that a generated program compares with its variable target.
const observations = 27

// dense writes programs in which nearly every step can disturb another.
type dense struct {
	*rand.Rand
	inputs bool
}

func (d dense) one(of ...string) string { return of[d.IntN(len(of))] }

func (d dense) place() string { return d.one("x", "x", "y", "y", "z", "a[0]", "a[r]", "a[me]") }

func (d dense) value() string {
	if d.inputs && d.IntN(5) == 0 {
		return d.one("BIT", "few()", "few()")
	}
	return d.one("0", "1", "2", "r", "r", "me", "(r + 1) % 3", d.place())
}

func (d dense) block(depth int) string {
	var b strings.Builder
	for range 1 + d.IntN(2) {
		b.WriteString(d.statement(depth))
	}
	return b.String()
}

func (d dense) statement(depth int) string {
	lock := d.one("m", "m", "n", "locks[me & 1]")
	if depth == 0 || d.IntN(2) == 0 {
		return d.one(
			fmt.Sprintf("%s = %s; ", d.place(), d.value()),
			fmt.Sprintf("%s = %s; ", d.place(), d.value()),
			fmt.Sprintf("r = %s; ", d.value()),
			fmt.Sprintf("r = %s; %s = (r + 1) %% 3; ", d.place(), d.place()),
			d.one("set = 1; ", "assume(set); ", "if (set) r = 2; ", "m = 0; ", "LOCK(m); ", "ATOMIC(assume(!m)); ",
				fmt.Sprintf("while (%s == %s) r = %s; ", d.place(), d.one("0", "1"), d.one("r", "(r + 1) % 3", "y")),
				fmt.Sprintf("assume(%s != r); ", d.place())))
	}
	switch body := d.block(depth - 1); d.IntN(7) {
	case 0:
		return fmt.Sprintf("if (%s == %s) { %s} else { %s} ", d.value(), d.value(), body, d.block(0))
	case 1:
		return fmt.Sprintf("ATOMIC(%s); ", body)
	case 2:
		return fmt.Sprintf("for (int i = 0; i < %s; i++) { %s} ", d.one("2", "rounds"), body)
	case 3:
		return fmt.Sprintf("if (!__sync_lock_test_and_set(&%s, 1)) { %s%[1]s = 0; } ", lock, body)
	default:
		return fmt.Sprintf("LOCK(%s); %s%[1]s = 0; ", lock, body)
	}
}

const denseHead = `
_Bool __VERIFIER_nondet_bool(void); unsigned char __VERIFIER_nondet_uchar(void);
#define BIT __VERIFIER_nondet_bool()
static int upto(int most) { unsigned char c; ATOMIC(c = __VERIFIER_nondet_uchar(); assume(c <= most)); return c; }
#define few() upto(2)
#ifndef SHARED
#define SHARED int
#endif
SHARED x, y, a[3], m, n, locks[2], set;
int z, rounds = 1, target;
`

func denseProgram(seed uint64) string {
	d := dense{rand.New(rand.NewPCG(seed, 1)), seed%2 == 0}
	thread := func(name string) string {
		return fmt.Sprintf("THREAD(%s) { int me = (long)arg, r = 0; %s%sreturn 0; }\n", name, d.statement(2), d.statement(1))
	}
	start := ""
	if d.inputs {
		start = d.one("", "rounds = upto(4); ", "x = y = few(); ")
	}
	return denseHead + thread("f") + thread("g") + fmt.Sprintf(`int main(void) { int me = 0, r = 0; pthread_t s, t; %s
	pthread_create(&s, 0, f, (void *)1); %spthread_create(&t, 0, %s); %s%s
	ATOMIC(assert(!(target >> (9 * x + 3 * y + %s) & 1))); }`,
		start, d.one("", "", d.statement(0)), d.one("g, (void *)2", "g, (void *)2", "f, (void *)2", "f, (void *)1"), d.statement(1),
		d.one("", "pthread_join(s, 0);", "pthread_join(s, 0); pthread_join(t, 0);"), d.one("r", "z", "a[1]"))
}

// countingProgram has loops whose bound is an input, and which leave traces that widening must not lose.
func countingProgram(seed uint64) string {
	d := dense{Rand: rand.New(rand.NewPCG(seed, 2))}
	loop := func(body string) string {
		head := d.one("i = 0; i < n; i++", "i = n - 1; i >= 0; i--", "i = 1; i <= n; i += 2", "i = n; i > 0; i--")
		return fmt.Sprintf("for (%s) { %s%s} ", head, body, d.one("", "c++; ", "c += 2; ", "b[i] = 1; ", "b[i] = i; ", "x = i; ", "r = c; ",
			"if (b[i]) y = 1; ", "if (i == 6) y = 2; ", "if (c == 5) break; ", "r += n; ", "b[i + 1] = b[i] + 1; "))
	}
	seen := func() string {
		return d.one("c", "c - n", "r", "x", "y", "i", "i - n", "b[5]", "b[n]", "b[0]", "n", "n > 6", "c > 6", "c == n")
	}
	return denseHead + fmt.Sprintf(`atomic_int c; int b[12];
THREAD(f) { int i, r = 0, n = rounds; %sreturn 0; }
int main(void) { int i, r = 0, n = rounds = upto(8); pthread_t t; %s%s
	ATOMIC(assert(!(target >> ((%s) & 7 | ((%s) & 1) << 3) & 1))); }`,
		d.one("c--; ", "b[n] = 2; ", "x = c; ", "y = b[4] == 1; ", loop("")),
		d.one("pthread_create(&t, 0, f, 0); "+loop(""), loop("pthread_create(&t, 0, f, 0); ")), d.one("", loop("")), seen(), seen())
}
