package cgen

import (
	"fmt"
	"strings"
)

func (g *sequential) prepareEnums() {
	for range 2 {
		t := g.defineEnum()
		g.integers = append(g.integers, t, t)
		g.declare(t)
	}
}

func (g *sequential) defineEnum() integer {
	// No type holds both a negative value and the greatest unsigned one.
	extremes := choose(g.writer, [][]string{
		{"100", "127", "128", "255", "256", "65535", "'a'", "sizeof(long)", "5u"},
		{"-1", "-128", "-129", "127", "128", "-32769", "-2147483647 - 1", "2147483647"},
		{"2147483647", "0x80000000", "0xffffffffu", "1u << 31"},
		{"-1", "0x80000000", "-2147483649", "1LL << 40", "-(1LL << 62)"},
		{"4294967296", "1ULL << 63", "0xffffffffffffffff"},
	})
	var enumerators []string
	previous, small := "0", true
	for range g.between(2, 4) {
		name, value := g.fresh("E"), ""
		switch {
		case small && g.oneIn(3): // the successor of an extreme value could overflow
		case small && g.oneIn(4):
			value = fmt.Sprintf(" = %s + %d", previous, g.IntN(9))
		default:
			value, small = " = "+g.pick(extremes...), false
		}
		enumerators = append(enumerators, name+value)
		g.constants = append(g.constants, name)
		previous = name
	}
	tag := g.fresh("e")
	t, attribute := integer{"enum " + tag, 32}, ""
	if g.oneIn(3) {
		t.bits, attribute = 8, "__attribute__((packed)) "
	}
	g.line("enum %s%s { %s };", attribute, tag, strings.Join(enumerators, ", "))
	return t
}

func (g *sequential) observeEnum() {
	name := choose(g.writer, g.constants)
	t := choose(g.writer, filter(g.integers, isEnum)).name
	g.observe(g.pick(name, "-"+name, "sizeof("+name+")", "-1 < "+name, g.operation(name, g.expression(0)),
		"sizeof("+t+")", "("+t+")-1", "("+t+")0 - 1", "("+t+")"+g.expression(0)))
}

func isEnum(t integer) bool { return strings.HasPrefix(t.name, "enum ") }
