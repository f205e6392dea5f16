package format

import (
	"strings"

	"bboom/lang/internal/syntax"
)

// join returns the items of one line with the standard spaces between them.
func join(items []item, dialect syntax.Dialect) string {
	var out strings.Builder
	for i := range items {
		if i > 0 && spaced(items, i, dialect) {
			out.WriteByte(' ')
		}
		if items[i].isComment() {
			out.WriteString(trimLineEnds(items[i].written))
		} else {
			out.WriteString(items[i].written)
		}
	}
	return out.String()
}

func trimLineEnds(comment string) string {
	lines := strings.Split(comment, "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, " \t")
	}
	return strings.Join(lines, "\n")
}

// spaced reports whether a space goes before items[i].
func spaced(items []item, i int, dialect syntax.Dialect) bool {
	left, right := &items[i-1], &items[i]
	switch {
	case right.is(",", ";", ")", "]", "..", "++", "--") || right.role == syntax.LabelColon || right.endsRange:
		return false
	case right.isComment():
		return true
	case dialect == syntax.CProver && (left.is("<") || right.is("<", ">")):
		return false
	case left.is("(", "[", "!", "~", "'", "..", "choose", "schoose", "count", "int"):
		return false
	case left.is("-") && !left.followsOperand:
		return right.is("-") // "--" is another token
	case left.is("{") && left.section != "" && left.listed, right.is("}") && right.section != "" && right.listed:
		return false
	case right.is("["):
		return !right.followsOperand
	case right.is("(") && left.is("assume", "assert", "abortif"):
		return dialect == syntax.Broadcast || !enclosesStatement(items[i:])
	case right.is("("):
		return left.kind != syntax.Ident
	case right.is("}"):
		return !left.is("{")
	}
	return true
}

// enclosesStatement reports whether the parenthesis that starts items is not followed by an operator on this line.
func enclosesStatement(items []item) bool {
	depth := 0
	for i := range items {
		if items[i].is("(") {
			depth++
		} else if items[i].is(")") {
			depth--
		}
		if depth == 0 {
			return i+1 == len(items) || items[i+1].kind != syntax.Punct || items[i+1].is(";")
		}
	}
	return true
}
