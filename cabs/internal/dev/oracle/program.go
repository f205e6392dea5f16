package oracle

import (
	"fmt"
	"slices"
	"strings"

	"bboom/cabs/internal/dev/cgen"
)

// A program is C that uses the macros OBSERVE and FINISH.
type program struct {
	name   string // a file's, without the extension
	source string
	model  cgen.DataModel
	checks []string // that it passes, besides its assertions
}

func modelOf(seed uint64) cgen.DataModel {
	if seed%2 == 0 {
		return cgen.LP64
	}
	return cgen.ILP32
}

func newProgram(generator string, seed uint64, source string) program {
	return program{name: fmt.Sprintf("%s-%d-%s", generator, seed, modelOf(seed)), source: source, model: modelOf(seed)}
}

// A lineNumber starts at 1.
type lineNumber int

// results has the values that each OBSERVE got, in order, converted to unsigned long long.
type results map[lineNumber][]uint64

// A question is a complete C file, with the verdict that it must get.
type question struct {
	name   string
	source string
	// failsAt is the line of the one assertion that fails, or zero.
	failsAt lineNumber
	checks  []string
}

// questions returns the program with its results asserted, and that again with a failure at its end.
func (p program) questions(expected results) (safe, unsafe question) {
	const header = "#include <assert.h>\n"
	lines, end := strings.Split(p.source, "\n"), 0
	for i, line := range lines {
		statement := strings.TrimLeft(line, " ")
		indent := line[:len(line)-len(statement)]
		if argument, ok := strings.CutPrefix(statement, "OBSERVE"); ok {
			lines[i] = indent + assertion(argument, expected[lineNumber(i+1)])
		}
		if statement == "FINISH();" {
			lines[i], end = "", i
		}
	}
	safe = question{name: p.name + ".c", source: header + strings.Join(lines, "\n"), checks: p.checks}
	lines[end] = "    assert(0); // the end"
	unsafe = question{name: p.name + "-end.c", source: header + strings.Join(lines, "\n"), failsAt: lineNumber(end + 2)}
	return safe, unsafe
}

// assertion allows a line that ran several times any of its values, and a line that never ran none.
func assertion(argument string, values []uint64) string {
	if len(values) == 0 {
		return "assert(0); // not reached under gcc"
	}
	var allowed []string
	for _, v := range slices.Compact(slices.Sorted(slices.Values(values))) {
		allowed = append(allowed, fmt.Sprintf("observed == %dULL", v))
	}
	return fmt.Sprintf("{ unsigned long long observed = %s assert(%s); }", argument, strings.Join(allowed, " || "))
}

func (q question) line(n lineNumber) string {
	lines := strings.Split(q.source, "\n")
	if n < 1 || int(n) > len(lines) {
		return ""
	}
	return strings.TrimSpace(lines[n-1])
}
