package cgen

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// constant returns an integer constant expression that any operator may take.
func (g *sequential) constant() string {
	switch {
	case len(g.constants) > 0 && g.oneIn(4):
		return choose(g.writer, g.constants)
	case g.has(literals) && g.oneIn(2):
		return g.literal()
	case g.oneIn(2):
		return strconv.Itoa(g.between(1, 99))
	}
	return g.pick("0", "1", "(-1)", "(-128)", "127", "255", "'a'", "40000", "2147483647", "0x80000000",
		"3u", "4294967296", "(-5L)", "0xffffffffffffffffULL", "0x123456789abcdef")
}

func (g *sequential) literal() string {
	if g.oneIn(3) {
		return g.characterLiteral()
	}
	return g.integerLiteral()
}

// integerLiteral favours the values at which a literal's type changes.
func (g *sequential) integerLiteral() string {
	value := choose(g.writer, []uint64{0, 1 << 7, 1 << 15, 1 << 31, 1 << 31, 1 << 32, 1 << 32, 1 << 63, g.Uint64() >> g.IntN(64)})
	value -= g.Uint64N(2)
	suffix := g.pick("", "", "", "", "u", "U", "l", "L", "ul", "LU", "ll", "LL", "uLL", "llU")
	form := g.pick("%d", "%d", "%d", "%#x", "%#X", "0%o", "%#b")
	if form == "%d" && value > math.MaxInt64 {
		suffix = "u" // no signed type could hold it
	}
	return fmt.Sprintf(form, value) + suffix
}

func (g *sequential) characterLiteral() string {
	return g.pick(
		"'"+g.character()+"'",
		g.pick("L", "u", "U")+"'"+g.pick(g.character(), "é", `\u20ac`, `\xffff`)+"'",
		g.pick(`'ab'`, `'\377\1'`, `'\200abc'`, `'"'`, `L'\xffffffff'`, `U'\xffffffff'`, `U'\U0001F600'`),
	)
}

// character returns one byte of a literal. None starts with a hexadecimal digit, which an escape before it would swallow.
func (g *sequential) character() string {
	if !g.has(literals) {
		return g.pick("x", "y", "Z", " ", `\n`, `\377`)
	}
	return g.pick("z", "~", `\0`, `\a`, `\b`, `\e`, `\f`, `\n`, `\r`, `\t`, `\v`, `\\`, `\'`, `\"`, `\?`,
		fmt.Sprintf(`\%o`, g.IntN(256)), fmt.Sprintf(`\x%x`, g.IntN(256)), `\200`, `\xff`)
}

// stringLiteral returns a literal of some characters, at times written in pieces.
func (g *sequential) stringLiteral(length int) string {
	var text strings.Builder
	for range length {
		text.WriteString(g.character() + g.pick("", "", "", "", "", `" "`))
	}
	return `"` + text.String() + `"`
}

func (g *sequential) observeLiteral() {
	length := g.between(1, 4)
	text := g.pick("", "", "u8", "L", "u", "U") + g.stringLiteral(length)
	literal := g.literal()
	g.observe(g.pick(literal, "-"+literal, "~"+literal, "sizeof("+literal+")", "-1 < "+literal, literal+" * 0 - 1",
		"sizeof "+text, text+"["+g.index(array{charType, length + 1}, false)+"]"))
}
