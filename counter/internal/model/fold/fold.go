// Package fold simplifies expressions in which some variables have known values.
package fold

import (
	"slices"

	"bboom/internal/core/template"
)

// Scope says which variables have known values.
type Scope interface {
	Known(ref template.Ref) (value template.Value, known bool)
}

// Folder simplifies the expressions of one program.
type Folder struct {
	Vars  []template.Variable
	Scope Scope
}

var (
	truths = [2]*template.Expr{template.Apply(template.False), template.Apply(template.True)}
	star   = template.Apply(template.Star)
)

func truth(holds bool) *template.Expr { return truths[template.Truth(holds)] }

// Constant returns the value of a literal.
func Constant(e *template.Expr) (value template.Value, constant bool) {
	if e.Op == template.Number {
		return e.Number, true
	}
	return template.Truth(e.Op == template.True), e.Op == template.True || e.Op == template.False
}

// Fold returns an expression with the same possible values, which is e itself if nothing is gained.
// It leaves alone passive variables and counts, whose values differ from thread to thread.
func (f Folder) Fold(e *template.Expr) *template.Expr {
	switch {
	case e == nil || e.Op == template.Count:
		return e
	case e.Op == template.Read:
		return f.read(e)
	case e.Op == template.Select:
		return f.selection(e)
	}
	return simplified(WithArgs(e, f.Fold))
}

// WithArgs returns e with each operand replaced, or e itself if they all stay.
func WithArgs(e *template.Expr, replace func(*template.Expr) *template.Expr) *template.Expr {
	result := e
	for i, arg := range e.Args {
		if replaced := replace(arg); replaced != arg {
			if result == e {
				result = template.Apply(e.Op, slices.Clone(e.Args)...)
			}
			result.Args[i] = replaced
		}
	}
	return result
}

func (f Folder) read(e *template.Expr) *template.Expr {
	if e.Ref.Passive {
		return e
	}
	switch value, known := f.Scope.Known(e.Ref); {
	case !known:
		return e
	case f.Vars[e.Ref.Var].Type.Kind == template.Bool:
		return truths[value]
	default:
		return template.Constant(value)
	}
}

// selection keeps the cells as they are unless it knows which is meant, since they must stay an array.
func (f Folder) selection(e *template.Expr) *template.Expr {
	index, cells := f.Fold(e.Args[0]), e.Args[1:]
	switch at, known := Constant(index); {
	case known && at >= 0 && int(at) < len(cells):
		return f.Fold(cells[at])
	case known:
		return f.Fold(cells[0])
	case index == e.Args[0]:
		return e
	}
	return template.Apply(template.Select, append([]*template.Expr{index}, cells...)...)
}

func isConstant(e *template.Expr) bool {
	_, constant := Constant(e)
	return constant
}

// simplified looks only at the operator and its direct operands.
func simplified(e *template.Expr) *template.Expr {
	if !slices.ContainsFunc(e.Args, isConstant) {
		return e
	}
	first, firstKnown := Constant(e.Args[0])
	switch e.Op {
	case template.Not:
		return truth(first == 0)
	case template.And:
		return junction(e, template.False)
	case template.Or:
		return junction(e, template.True)
	case template.Xor:
		return parity(e)
	case template.Ite:
		if firstKnown {
			return e.Args[2-first]
		}
		return e
	}
	second, secondKnown := Constant(e.Args[1])
	switch {
	case e.Op == template.Choose && firstKnown && first == 1:
		return truth(true)
	case !firstKnown || !secondKnown:
		return e
	case e.Op == template.Choose && second == 1:
		return truth(false)
	case e.Op == template.Choose:
		return star
	case e.Op == template.Equal:
		return truth(first == second)
	case e.Op == template.Less:
		return truth(first < second)
	}
	return template.Constant(template.Value(template.Arithmetic(e.Op, int64(first), int64(second))))
}

// junction simplifies an And or an Or, given the constant that decides it.
func junction(e *template.Expr, decisive template.Op) *template.Expr {
	if slices.ContainsFunc(e.Args, func(arg *template.Expr) bool { return arg.Op == decisive }) {
		return truth(decisive == template.True)
	}
	return withoutConstants(e, truth(decisive != template.True))
}

func parity(e *template.Expr) *template.Expr {
	odd := false
	for _, arg := range e.Args {
		odd = odd != (arg.Op == template.True)
	}
	rest := withoutConstants(e, truth(false))
	if odd {
		return simplified(template.Apply(template.Not, rest))
	}
	return rest
}

func withoutConstants(e, neutral *template.Expr) *template.Expr {
	switch args := slices.DeleteFunc(slices.Clone(e.Args), isConstant); len(args) {
	case 0:
		return neutral
	case 1:
		return args[0]
	default:
		return template.Apply(e.Op, args...)
	}
}

// Implied calls note for values that the active thread's variables must have if e can have the given one.
func Implied(e *template.Expr, value bool, note func(template.Ref, template.Value)) {
	switch {
	case e.Op == template.Read && !e.Ref.Passive:
		note(e.Ref, template.Truth(value))
	case e.Op == template.Not:
		Implied(e.Args[0], !value, note)
	case e.Op == template.And && value, e.Op == template.Or && !value:
		for _, arg := range e.Args {
			Implied(arg, value, note)
		}
	case e.Op == template.Equal && value:
		for i, arg := range e.Args {
			if other := e.Args[1-i]; arg.Op == template.Read && !arg.Ref.Passive && other.Op == template.Number {
				note(arg.Ref, other.Number)
			}
		}
	}
}
