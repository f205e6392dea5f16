package exact

import "bboom/cabs/internal/logic/term"

// doubt returns the condition that the value of a term, which is no array, depends on an inexact input.
func (r *restriction) doubt(t *term.Term) *term.Term {
	done := map[*term.Term]*term.Term{}
	var of func(*term.Term) *term.Term
	of = func(t *term.Term) *term.Term {
		if done[t] == nil {
			done[t] = r.doubtAtRoot(t, of)
		}
		return done[t]
	}
	return of(t)
}

func (r *restriction) doubtAtRoot(t *term.Term, of func(*term.Term) *term.Term) *term.Term {
	switch t.Op() {
	case term.OpVar:
		return term.NonZero(r.ghostOf(t))
	case term.OpSelect:
		return term.Or(of(t.Arg(1)), term.NonZero(term.Select(r.ghostOf(t.Arg(0)), t.Arg(1))))
	case term.OpIte:
		return term.Or(of(t.Arg(0)), term.Ite(t.Arg(0), of(t.Arg(1)), of(t.Arg(2))))
	case term.OpAnd, term.OpOr: // a sure operand may decide alone
		decides := func(a *term.Term) *term.Term { return term.And(term.Not(of(a)), term.Is(a, t.Op() == term.OpOr)) }
		return term.And(term.Or(of(t.Arg(0)), of(t.Arg(1))), term.Not(decides(t.Arg(0))), term.Not(decides(t.Arg(1))))
	}
	some := term.False
	for _, a := range t.Args() {
		some = term.Or(some, of(a))
	}
	return some
}

// ghostOf returns the doubt of a variable, as a bit or an array of them.
func (r *restriction) ghostOf(v *term.Term) *term.Term {
	if ghost := r.doubts[v]; ghost != nil {
		return ghost
	}
	return spreadOver(v.Sort(), term.Truth(r.Var(v).Inexact != ""))
}

// stored returns the doubt of a variable that is given a value.
func (r *restriction) stored(t *term.Term) *term.Term {
	switch {
	case !t.Sort().Array:
		return term.FromBool(r.doubt(t), 1)
	case t.Op() == term.OpVar:
		return r.ghostOf(t)
	case t.Op() == term.OpConstArray:
		return term.Filled(t.Sort(), r.stored(t.Arg(0)))
	case t.Op() == term.OpStore:
		return raised(term.Store(r.stored(t.Arg(0)), t.Arg(1), r.stored(t.Arg(2))), r.doubt(t.Arg(1)))
	}
	return raised(term.Ite(t.Arg(0), r.stored(t.Arg(1)), r.stored(t.Arg(2))), r.doubt(t.Arg(0)))
}

// raised returns a doubt that is set throughout where a condition holds.
func raised(doubt, when *term.Term) *term.Term {
	return term.Ite(when, spreadOver(doubt.Sort(), term.True), doubt)
}

func spreadOver(shape term.Sort, doubtful *term.Term) *term.Term {
	return term.Filled(shape, term.FromBool(doubtful, 1))
}
