package counter

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// dice writes the inputs that the other generators seldom do: those that are monotone and need several threads to fail.
type dice struct{ *rand.Rand }

func newDice(seed int) dice { return dice{rand.New(rand.NewPCG(uint64(seed), 0xc0fe))} }

func (d dice) of(options ...string) string { return options[d.IntN(len(options))] }

func (d dice) several(most int, separator string, one func() string) string {
	var parts []string
	for range 1 + d.IntN(most) {
		parts = append(parts, one())
	}
	return strings.Join(parts, separator)
}

// threadSystem returns a .tts file with its target and its start.
func (d dice) threadSystem() (source, target, initial string) {
	shared, locals, transfers := 1+d.IntN(5), 2+d.IntN(4), d.IntN(2) == 0
	local := func() string { return fmt.Sprint(d.IntN(locals)) }
	source = fmt.Sprintln(shared, locals)
	for i := range 3 + d.IntN(9) {
		arrow := d.of("->", "->", "->", "->", "->", "+>")
		if transfers && d.IntN(6) == 0 {
			arrow = "~>"
		}
		source += fmt.Sprint(i%shared, " ", min(d.IntN(locals), i), " ", arrow, " ", d.IntN(shared), " ", local())
		if transfers && arrow == "->" && d.IntN(2) == 0 {
			source += " " + d.several(3, " ", func() string { return local() + " ~> " + local() })
		}
		source += "\n"
	}
	return source, fmt.Sprint(d.IntN(shared), "|", d.several(3, ",", local)), d.of("0/0", "0/0", "0|0", "0|0,1", "0|1/0", "0/0,1")
}

func (d dice) statement(mayNest bool) string {
	if mayNest && d.IntN(3) == 0 {
		part := func() string { return d.several(3, " ", func() string { return d.statement(false) }) }
		return d.of("atomic { "+part()+" }", "atomic { "+part()+" }", "either { "+part()+" } or { "+part()+" }", "if (x) { "+part()+" }")
	}
	return d.of(
		"atomic { await s > 0; s--; }", "s = (s + 1) % 4;", "s = (s + 3) % 4;", "await s == 1;", "await !b;", "b = !b;", "b, x = x, b;",
		"x = *;", "x = true;", "await x;", "await !x;", "[x] = b;", "[x] = [x] & *;", "[x] = ![x];", "[x], x = false, true;", "b = false;",
		"s = * constrain s != 2;", "assert s != 3 | x;", "s++;", "atomic { await !b; b = true; }",
	)
}

func (d dice) bound(processes int) string {
	counted := func() string {
		at := fmt.Sprint("at ", d.of("one", "two"), d.IntN(processes))
		return "count(" + d.of(at, at, at+" & x", at+" & x != b", at+" | x") + ")"
	}
	return fmt.Sprintf(d.of("%s <= 1", "%s <= 2", "%s < 4", "%s == 0", "%s <= s", "2 >= %s", "s + 1 > %s"), counted())
}

// protocol returns a program with processes, and an invariant that more threads cannot mend.
func (d dice) protocol() string {
	source := fmt.Sprintf("shared int(0..3) s = %s;\nshared bool b = %s;\nlocal bool x = %s;\n", d.of("0", "1", "2"), d.of("false", "false", "*"), d.of("false", "*"))
	processes := 1 + d.IntN(2)
	for id := range processes {
		part := func() string { return d.several(2, " ", func() string { return d.statement(true) }) }
		source += fmt.Sprintf("process p%d[%s] { %s {\n%s\none%[1]d: %[5]s\ntwo%[1]d: %[6]s\n} }\n", id, d.of("any", "any", "any", "2"), d.of("while (true)", ""), part(), part(), part())
	}
	first, second := d.bound(processes), d.bound(processes)
	return source + "invariant " + d.of(first, first+" || "+second, first+" && "+second, "b -> "+first, "b ? "+first+" : "+second, "s != 1 || "+first) + ";\n"
}

// crew returns a program that starts its own threads.
func (d dice) crew() string {
	part := func() string {
		return d.several(3, " ", func() string {
			return d.of("start_thread goto work;", "atomic { start_thread goto work; b = !b; start_thread goto work; }", "x = !x;", "s = (s + 1) % 4;", d.statement(false))
		})
	}
	return fmt.Sprintf("shared int(0..3) s = 0;\nshared bool b = false;\nlocal bool x = false;\ntop: %s\n%s\nwork: %s\nassert s != 3 | x;\n", part(), d.of("goto top;", "end_thread;"), part())
}
