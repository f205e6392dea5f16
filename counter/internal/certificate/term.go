package certificate

import (
	"slices"
	"strconv"
	"strings"

	"bboom/internal/core/template"
)

// These functions build terms, and work out what is constant. So "count(at cs)" is just the sum of the kinds at cs.

const (
	yes = "true"
	no  = "false"
)

func and(terms ...string) string { return chain("and", yes, no, terms) }

func or(terms ...string) string { return chain("or", no, yes, terms) }

func plus(terms ...string) string { return chain("+", "0", "", terms) }

// chain applies an operator on which one term has no effect, and which another may settle.
func chain(operator, neutral, decisive string, terms []string) string {
	terms = slices.DeleteFunc(slices.Clone(terms), func(term string) bool { return term == neutral })
	switch {
	case len(terms) == 0:
		return neutral
	case len(terms) == 1:
		return terms[0]
	case slices.Contains(terms, decisive):
		return decisive
	}
	return apply(operator, terms...)
}

func not(term string) string {
	if term == yes || term == no {
		return strconv.FormatBool(term == no)
	}
	return apply("not", term)
}

func implies(premise, conclusion string) string { return or(not(premise), conclusion) }

func ite(condition, then, otherwise string) string {
	switch {
	case condition == yes || then == otherwise:
		return then
	case condition == no:
		return otherwise
	}
	return apply("ite", condition, then, otherwise)
}

func numeral[N ~int | ~int32 | ~int64](n N) string {
	digits, negative := strings.CutPrefix(strconv.FormatInt(int64(n), 10), "-")
	if negative {
		return apply("-", digits)
	}
	return digits
}

// numerals reads two terms, if both were written by numeral.
func numerals(a, b string) (x, y int64, both bool) {
	read := func(term string) (int64, error) {
		if digits, negative := strings.CutPrefix(term, "(- "); negative {
			term = "-" + strings.TrimSuffix(digits, ")")
		}
		return strconv.ParseInt(term, 10, 64)
	}
	x, errA := read(a)
	y, errB := read(b)
	return x, y, errA == nil && errB == nil
}

func equal(a, b string) string {
	if x, y, both := numerals(a, b); both {
		return strconv.FormatBool(x == y)
	}
	switch b {
	case yes:
		return a
	case no:
		return not(a)
	}
	return apply("=", a, b)
}

func less(a, b string) string {
	if x, y, both := numerals(a, b); both {
		return strconv.FormatBool(x < y)
	}
	return apply("<", a, b)
}

// arithmetic is template.Arithmetic. SMT-LIB's division rounds down only for a positive divisor.
func arithmetic(op template.Op, a, b string) string {
	if x, y, both := numerals(a, b); both {
		return numeral(template.Arithmetic(op, x, y))
	}
	bySign := func(positive, negative string) string {
		return ite(less("0", b), positive, ite(less(b, "0"), negative, "0"))
	}
	minus := func(term string) string { return arithmetic(template.Subtract, "0", term) }
	switch op {
	case template.Add:
		return apply("+", a, b)
	case template.Subtract:
		return apply("-", a, b)
	case template.Multiply:
		return apply("*", a, b)
	case template.Divide:
		return bySign(apply("div", a, b), apply("div", minus(a), minus(b)))
	}
	return bySign(apply("mod", a, b), minus(apply("mod", minus(a), minus(b))))
}

func sortOf(t *template.Type) string {
	if t.Kind == template.Bool {
		return "Bool"
	}
	return "Int"
}

func literal(v template.Value, of *template.Type) string {
	if of.Kind == template.Bool {
		return strconv.FormatBool(v != 0)
	}
	return numeral(v)
}

func within(term string, of *template.Type, r template.Range) string {
	switch {
	case r.Size() == 1:
		return equal(term, literal(r.Min, of))
	case of.Kind == template.Bool:
		return yes
	}
	return apply("<=", numeral(r.Min), term, numeral(r.Max))
}

// connective applies one of the operators up to Choose, other than Read.
func connective(op template.Op, args []string, star func() string) string {
	switch op {
	case template.Star:
		return star()
	case template.Not:
		return not(args[0])
	case template.And:
		return and(args...)
	case template.Or:
		return or(args...)
	case template.Xor:
		return chain("xor", no, "", args)
	case template.Ite:
		return ite(args[0], args[1], args[2])
	case template.Choose:
		return or(args[0], and(not(args[1]), star()))
	}
	return strconv.FormatBool(op == template.True)
}
