package cgen

import (
	"fmt"
	"strconv"
)

// longestWord leaves room for two words and their end in the smallest region.
const longestWord = (widest - 1) / 2

func (g *memory) word() string {
	letters := ""
	for range g.IntN(longestWord + 1) {
		letters += g.pick("a", "b", "B", "1", "7", "-", " ", `\377`)
	}
	return `"` + letters + `"`
}

// words puts a string into a region, and asks the library about it.
func (g *memory) words() {
	s := "(char *)" + g.region().name
	g.line("strcpy(%s, k & 1 ? %s : %s);", s, g.word(), g.word())
	g.line("%s;", g.pick(
		fmt.Sprintf("strcat(%s, %s)", s, g.word()),
		fmt.Sprintf("strncat(%s, %s, %s)", s, g.word(), g.below(longestWord+2)),
		fmt.Sprintf("strncpy(%s, %s, %s), (%[1]s)[%[4]d] = 0", s, g.word(), g.below(widest), widest-1),
		fmt.Sprintf("{ char *copy = %s; strcat(%s, copy); free(copy); }", g.pick("strdup("+s+")", "strndup("+s+", 2)"), s),
	))
	letter := g.pick("'a'", "'b'", "'1'", "0", "255")
	for range 2 {
		g.line("OBSERVE(%s);", g.pick(
			"strlen("+s+")", "strnlen("+s+", "+g.below(widest)+")", "atoi("+s+")", "strtol("+s+", 0, "+strconv.Itoa(choose(g.writer, []int{0, 10, 16}))+")",
			fmt.Sprintf("sign(%s(%s, %s))", g.pick("strcmp", "strcasecmp"), s, g.word()),
			fmt.Sprintf("sign(strncmp(%s, %s, %s))", s, g.word(), g.below(widest)),
			fmt.Sprintf("%s(%s, %s)", g.pick("strspn", "strcspn"), s, g.word()),
			fmt.Sprintf("(%s(%s, %s) ?: %[2]s + 8) - %[2]s", g.pick("strchr", "strrchr"), s, letter),
			fmt.Sprintf("!strstr(%s, %s)", s, g.word()),
			fmt.Sprintf("%s(*(unsigned char *)%s)", g.pick("toupper", "tolower", "!isalpha", "!isdigit", "!isspace", "!ispunct"), s),
		))
	}
}
