package cgen

import (
	"regexp"
	"slices"
	"strings"
)

// A slip is a small mistake within a line.
type slip struct {
	from *regexp.Regexp
	to   []string
}

func slipOf(from string, to ...string) slip { return slip{regexp.MustCompile(from), to} }

var slips = []slip{
	slipOf(` < `, " <= "), slipOf(` <= `, " < "), slipOf(` > `, " >= "), slipOf(` >= `, " > "), slipOf(` == `, " != ", " <= "),
	slipOf(` 0([;)])`, " 1$1"), slipOf(` 1([;)])`, " 0$1", " 2$1"), slipOf(` n([;)])`, " n - 1$1", " 2$1"), slipOf(`n [-+] 1`, "n"), slipOf(` \+ 2([;)])`, " + 3$1"), slipOf(`\+= n`, "+= 2"), slipOf(`2 \* me|me \* 2`, "me"),
	slipOf(`\+\+([;)])`, " += 2$1"), slipOf(`--;`, "++;"),
	slipOf(`\[(i|me|mine|item)\]`, "[0]", "[$1 / 2]", "[$1 % 2]", "[$1 + 1]"), slipOf(`\(long\)i`, "(long)(i / 2)", "(long)(i % 2)"),
	slipOf(`^while \(([^_])`, "if ($1"), slipOf(`broadcast`, "signal"), slipOf(`wrlock`, "rdlock"), slipOf(`LOCK\(m\)`, "LOCK(other)"),
	slipOf(`^atomic_int`, "int"), slipOf(`^pthread_join\(([^,]*), 0\)`, "pthread_detach($1)"),
	// These two need a third thread, or a certain one.
	slipOf(`^(pthread_join.*|sem_wait.*)`, "if (n < 3) $1", "if (n != 2) $1"), slipOf(`^(pthread_join.*)`, "if (i != 1) $1", "if (i < 2) $1"),
	slipOf(`^(pthread_join.*)`, "$1 if (i == 1) break;"), slipOf(`^(pthread_create.*work.*)`, "$1 if (rand() == 2) $1"),
}

var (
	declaration = regexp.MustCompile(`^(int|long|unsigned|void|struct|union|enum|static|atomic_int|\w+_t) `)
	// preamble matches the lines that keep n within the arrays.
	preamble = regexp.MustCompile(`^(int n;|n = |if \(n < 1)`)
)

// IsStatement reports whether a line of a generated program can go, or move, without harm to its syntax.
func IsStatement(line string) bool {
	line = strings.TrimSpace(line)
	return strings.HasSuffix(line, ";") && !declaration.MatchString(line) && !preamble.MatchString(line) &&
		!strings.HasPrefix(line, "_Bool") && !strings.HasPrefix(line, "return")
}

// mutate makes one mistake: a statement is lost, repeated or moved, a lock is not taken, or there is a slip.
func (w *writer) mutate(lines []string) []string {
	for {
		i := w.IntN(len(lines) - 1)
		line, kind := lines[i], w.IntN(10)
		switch {
		case kind < 5 && !preamble.MatchString(line) && !strings.HasPrefix(line, "enum"):
			fitting := slices.DeleteFunc(slices.Clone(slips), func(s slip) bool { return !s.from.MatchString(line) })
			if len(fitting) > 0 {
				s := choose(w, fitting)
				lines[i] = s.from.ReplaceAllString(line, w.pick(s.to...))
				return lines
			}
		case !IsStatement(line):
		case kind < 7 && strings.HasPrefix(line, "LOCK"):
			if j := slices.Index(lines[i:], "UN"+line); j > 0 {
				return slices.Delete(slices.Delete(lines, i+j, i+j+1), i, i+1)
			}
		case kind < 7:
			return slices.Delete(lines, i, i+1)
		case kind < 9 && IsStatement(lines[i+1]):
			lines[i], lines[i+1] = lines[i+1], line
			return lines
		case kind == 9 && w.oneIn(2):
			return slices.Insert(lines, i, line)
		}
	}
}

func (w *writer) missJoin(lines []string) []string {
	if i := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "pthread_join(ids[i]") }); i >= 0 {
		lines[i] = "if (" + w.pick("i != 0", "i != 1", "i < 2", "i != n - 1", "i != 1 || n != 3") + ") " + lines[i]
	}
	return lines
}
