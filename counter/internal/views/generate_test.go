package views

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// The general generators seldom make a program whose verdict turns on a thread that stands still. These two do.

type dice struct{ *rand.Rand }

func newDice(seed int) dice { return dice{rand.New(rand.NewPCG(uint64(seed), 0x1d))} }

func (d dice) pick(options ...string) string { return options[d.IntN(len(options))] }

func (d dice) some(most int, options ...string) string {
	statements := make([]string, 1+d.IntN(most))
	for i := range statements {
		statements[i] = d.pick(options...)
	}
	return strings.Join(statements, " ")
}

// vote has threads that may object, and one that goes on only if a condition holds of all the others.
func vote(seed int) string {
	d := newDice(seed)
	changes := []string{"x = 1;", "x = 0;", "y = 1;", "y = !y;", "x = *;", "skip;", "skip;", "[x] = 1;", "[y] = [x];", "[y] = 0;", "assume !agreed;"}
	condition := d.pick("[x]", "[x]", "[x]", "![x]", "[x] || [y]", "[x] != y", "[x] && !y", "'[y] && [x]")
	return fmt.Sprintf("shared objected = 0, agreed = 0; local x = 0, y = 0;\nfirst: %s\nagain: goto object, consent, decide;\n", d.pick("skip;", "skip;", "start_thread goto again; start_thread goto again;")) +
		fmt.Sprintf("object: %s objected = 1; %s\n", d.some(1, changes[:7]...), d.some(2, changes...)) +
		d.pick("assume 0;", "assume 0;", "assume 0;", "end_thread;", "goto again;", "assume agreed; end_thread;") +
		fmt.Sprintf("\nconsent: x = 1; %s\n", d.pick("assume 0;", "end_thread;", "goto again;", "start_thread goto again; end_thread;")) +
		fmt.Sprintf("decide: atomic { %s agreed, %s constrain %s; assert !objected; }\n", d.pick("", "", "[x] = 1;", "y = 1;"), d.pick("y = 1, y", "[y] = 1, *", "[x] = 1, 0"), condition)
}

// workshop has processes that share a lock and some numbers, and claims about where they stand.
func workshop(seed int) string {
	d := newDice(seed)
	work := []string{
		"skip;", "l = a;", "l = (l + 1) % 3;", "a = l;", "if (a > 0) { a--; b++; }", "atomic { if (b > 0) { a, b = a + 1, b - 1; } }",
		"assert a + b == 2;", "assert l == a;", "if (a + b > 2) { assert l < 2; }", "await a > 0;", "either { await b > 0; } or { await b == 0; }", "[l] = a;",
	}
	source := "shared int(0..2) a = 2, b = 0; shared bool m = false; local int(0..2) l = 0;\n"
	for _, name := range []string{"p", "q"}[:1+d.IntN(2)] {
		body := fmt.Sprintf("%s %s: { %s } %s",
			d.pick("atomic { await !m; m = true; }", "atomic { await !m; m = true; }", "end: atomic { await !m; m = true; }", "await !m; m = true;"),
			name+"cs", d.some(2, work...), d.pick("m = false;", "m = false;", "m = false;", "if (l != 1) { m = false; }"))
		source += fmt.Sprintf("process %s%s { %s }\n", name, d.pick("", "[2]", "[any]", "[any]"), d.pick(body, "while (true) { "+body+" }"))
	}
	return source + d.pick("", "", "invariant count(at pcs) <= 1;", "invariant count(at pcs) < 2 && a + b <= 2;", "invariant count(at pcs) < 3;",
		"invariant count(at pcs) == 0 || m;", "invariant count(l == 1) == 0 || count(l == 2) == 0;", "invariant count(at pcs) != 2;", "invariant a + b >= 1;")
}
