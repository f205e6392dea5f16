package abstract

import (
	"fmt"
	"strings"

	"bboom/cabs/internal/cegar/predicate"
)

// Name returns the name of a predicate's Boolean variable.
func Name(p *predicate.Predicate) string { return fmt.Sprintf("b%d", p.Number) }

func variable(r predicate.Ref) string {
	if r.Passive {
		return "[" + Name(r.Predicate) + "]"
	}
	return Name(r.Predicate)
}

func literal(l predicate.Literal) string {
	text := variable(l.Ref)
	if l.Next {
		text = "'" + text
	}
	if !l.Value {
		text = "!" + text
	}
	return text
}

// anyOf prints a cover.
func anyOf(cover predicate.Cover) string { return normalForm(cover, false, " || ", " && ", "0", "1") }

// noneOf prints the negation of a cover.
func noneOf(cover predicate.Cover) string { return normalForm(cover, true, " && ", " || ", "1", "0") }

func normalForm(cover predicate.Cover, negate bool, outer, inner, noCube, emptyCube string) string {
	if len(cover) == 0 {
		return noCube
	}
	parts := make([]string, len(cover))
	for i, c := range cover {
		if len(c) == 0 {
			return emptyCube
		}
		literals := make([]string, len(c))
		for j, l := range c {
			l.Value = l.Value != negate
			literals[j] = literal(l)
		}
		parts[i] = strings.Join(literals, inner)
		if len(c) > 1 && len(cover) > 1 {
			parts[i] = "(" + parts[i] + ")"
		}
	}
	return strings.Join(parts, outer)
}

// value prints the right-hand side of an update.
func (u update) value() string {
	holds, fails := anyOf(u.whenTrue), anyOf(u.whenFalse)
	switch {
	case holds == "0" && fails == "0":
		return "*"
	case holds == "1" || fails == "1" || holds == "!"+fails && !strings.Contains(fails, " ") ||
		fails == "!"+holds && !strings.Contains(holds, " "):
		return holds
	}
	return "choose(" + holds + ", " + fails + ")"
}
