package cfront

import (
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

// steady is what is known of a floating variable. One that starts as a constant keeps it if it is const, or only ever read.
type steady struct {
	start   *float64
	exposed bool // it is assigned to, or its address is taken
}

// expose is called where a variable is named other than to read it.
func (l *lowerer) expose(v *variable) {
	if v.typ.Kind == ctype.Floating && !v.typ.Is(ctype.Const) && !v.exposed {
		v.exposed, l.stale = true, l.stale || v.start != nil
	}
}

// valueAt lowers the read of a place.
func (l *lowerer) valueAt(place *ctree.Expr) value {
	if v, known := l.constantAt(place); known {
		return v
	}
	if place.Kind != ctree.Variable || place.Type.Kind != ctype.Floating {
		return l.load(l.lvalue(place))
	}
	variable := l.lookUp(l.definitionOf(place.Symbol))
	v := l.load(variable.lvalue())
	if !variable.exposed && !variable.typ.Is(ctype.Volatile) {
		v.float = variable.start
	}
	return v
}

// setUp gives a variable its first value.
func (l *lowerer) setUp(variable *variable, v value) {
	variable.start = v.float
	l.store(variable.lvalue(), v)
}
