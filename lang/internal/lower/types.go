package lower

import (
	"fmt"

	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
	"bboom/lang/internal/term"
)

// value is a lowered expression with its type. The zero value is for a faulty one, about which all has been said.
type value struct {
	term.Outcome
	typ *template.Type
}

func (v value) faulty() bool { return v.typ == nil }

// The types of expressions, besides those of variables.
var (
	integer = &template.Type{Kind: template.Int}
	boolean = template.Boolean
	// zeroOrOne is that of the literals 0 and 1, and of "?:" between them. It is lowered as a Boolean until it is used as a number.
	zeroOrOne = &template.Type{Kind: template.Bool}
)

func describe(t *template.Type) string {
	switch {
	case t.Kind == template.Enum:
		return "a value of " + t.Name
	case t.Kind == template.Int || t == zeroOrOne:
		return "an integer"
	}
	return "a Boolean"
}

// convert returns a value as one of a type, or reports false if the two do not mix.
func (l *lowerer) convert(v value, to *template.Type) (value, bool) {
	if v.typ == zeroOrOne && to.Kind == template.Int {
		return value{l.build.Numeric(v.Outcome), integer}, true
	}
	if v.typ.Kind != to.Kind || to.Kind == template.Enum && v.typ != to {
		return value{}, false
	}
	return v, true
}

// unify gives two values one type, or reports false.
func (l *lowerer) unify(a, b value) (value, value, bool) {
	common := a.typ
	if common == zeroOrOne {
		common = b.typ
	}
	a, aFits := l.convert(a, common)
	b, bFits := l.convert(b, common)
	if a.typ == zeroOrOne {
		a.typ = common
	}
	return a, b, aFits && bFits
}

// expect converts the value of e. The subject says what has to be of the type, as in "an index".
func (l *lowerer) expect(e *syntax.Expr, v value, wanted *template.Type, subject func() string) value {
	if v.faulty() {
		return v
	}
	converted, fits := l.convert(v, wanted)
	if !fits {
		l.errorf(e.Pos, "%s must be %s, but this is %s%s", subject(), describe(wanted), describe(v.typ), typeHint(e, v.typ, wanted))
	}
	return converted
}

func typeHint(e *syntax.Expr, found, wanted *template.Type) string {
	switch {
	case e.Kind == syntax.Star:
		return "; * is any value of a type only as the whole value of an assignment"
	case wanted.Kind == template.Bool && e.IsName() && found.Kind == template.Int:
		return fmt.Sprintf("; compare it, as in %s != 0", e.Name)
	case wanted.Kind == template.Bool && e.IsName():
		return fmt.Sprintf("; compare it, as in %s == %s", e.Name, found.Names[0])
	case wanted.Kind == template.Int && e.Kind == syntax.Infix && e.Args[1].Joint.Compares():
		return `; comparisons do not chain or add up: write "a < b && b < c", or "(a < b ? 1 : 0)"`
	}
	return ""
}

func (l *lowerer) boolean(e *syntax.Expr, use usage, subject string) value {
	return l.expect(e, l.expr(e, use), boolean, func() string { return subject })
}

func (l *lowerer) integer(e *syntax.Expr, use usage, subject string) value {
	return l.expect(e, l.expr(e, use), integer, func() string { return subject })
}

// operand converts the value of an operand of an infix operator.
func (l *lowerer) operand(e *syntax.Expr, v value, wanted *template.Type, of syntax.Operator) value {
	return l.expect(e, v, wanted, func() string { return "an operand of " + of.String() })
}

// assignable converts a value for a variable.
func (l *lowerer) assignable(e *syntax.Expr, v value, to *binding) value {
	if to.typ.Kind == template.Bool && !v.faulty() && v.typ.Kind == template.Int && e.Kind == syntax.Integer {
		l.errorf(e.Pos, "%q is a Boolean, so it cannot be %d; an integer is declared with its range, as in int(0..%d) %s",
			to.Text, e.Number, e.Number, to.Text)
		return value{}
	}
	return l.expect(e, v, to.typ, func() string { return "the value of " + to.Text })
}
