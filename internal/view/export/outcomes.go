package export

import (
	"slices"

	"bboom/internal/core/template"
)

// reader turns the expressions of a template into formulas.
type reader struct {
	*template.Template
	// threads bounds every count.
	threads int64
	// primed gives the new values of a statement's targets. Other variables keep theirs. If it is nil, primed variables stay so.
	primed substitution
}

// outcomes says when a Boolean can be 0 and when it can be 1.
type outcomes struct {
	zero, one *formula
	// fixed is whether the expression has no star, so that zero is the negation of one.
	fixed bool
}

func unprimed(ref template.Ref) template.Ref { return template.Ref{Var: ref.Var, Passive: ref.Passive} }

func primed(ref template.Ref) template.Ref {
	return template.Ref{Var: ref.Var, Passive: ref.Passive, Primed: true}
}

func chooses(e *template.Expr) bool { return e.Has(template.Star) || e.Has(template.Choose) }

func (r reader) variable(ref template.Ref) *formula { return atom(ref, r.Vars[ref.Var].Type) }

// formula translates an expression that chooses nothing.
func (r reader) formula(e *template.Expr) *formula {
	switch e.Op {
	case template.False, template.True:
		return truth(e.Op == template.True)
	case template.Number:
		return number(int64(e.Number))
	case template.At:
		return at(e.Number, e.Ref.Passive)
	case template.Count:
		return count(r.formula(e.Args[0]), r.threads)
	case template.Read:
		if value, assigned := r.primed[e.Ref]; assigned {
			return value
		}
		if r.primed == nil {
			return r.variable(e.Ref)
		}
		return r.variable(unprimed(e.Ref))
	}
	args := make([]*formula, len(e.Args))
	for i, arg := range e.Args {
		args[i] = r.formula(arg)
	}
	return apply(e.Op, args)
}

// outcomes removes the stars of a Boolean.
func (r reader) outcomes(e *template.Expr) outcomes {
	exactly := func(f *formula) outcomes { return outcomes{not(f), f, true} }
	switch e.Op {
	case template.Star:
		return outcomes{zero: always, one: always}
	case template.False, template.True, template.Read, template.At, template.Equal, template.Less, template.Select:
		return exactly(r.formula(e))
	}
	var zeros, ones, open []*formula
	for _, arg := range e.Args {
		o := r.outcomes(arg)
		zeros, ones = append(zeros, o.zero), append(ones, o.one)
		if !o.fixed {
			open = append(open, and(o.zero, o.one))
		}
	}
	switch {
	case e.Op == template.Choose:
		return outcomes{zero: zeros[0], one: or(ones[0], zeros[1])}
	case len(open) == 0:
		return exactly(apply(e.Op, ones))
	case e.Op == template.Not:
		return outcomes{zero: ones[0], one: zeros[0]}
	case e.Op == template.And:
		return outcomes{zero: or(zeros...), one: and(ones...)}
	case e.Op == template.Or:
		return outcomes{zero: and(zeros...), one: or(ones...)}
	case e.Op == template.Xor:
		return outcomes{zero: or(or(open...), not(xor(ones...))), one: or(or(open...), xor(ones...))}
	}
	return outcomes{
		zero: or(and(ones[0], zeros[1]), and(zeros[0], zeros[2])),
		one:  or(and(ones[0], ones[1]), and(zeros[0], ones[2])),
	}
}

// assigned translates the value of an assignment. If that is left to a choice, it is the given variable.
func (r reader) assigned(e *template.Expr, pick *formula) (value *formula, open []choice) {
	if !pick.numeric {
		o := r.outcomes(e)
		if o.fixed || and(o.zero, o.one) == never {
			return o.one, nil
		}
		return pick, []choice{{pick, []*formula{never, always}, ite(pick, o.one, o.zero)}}
	}
	if !chooses(e) {
		return r.formula(e), nil
	}
	c := choice{pick: pick}
	c.allowed = r.offer(e, &c)
	return pick, []choice{c}
}

// offer adds what a number can be to the candidates of a choice, and says when the pick is a value that it can have.
func (r reader) offer(e *template.Expr, c *choice) *formula {
	switch {
	case e.Op == template.Star:
		c.candidates = valuesIn(c.pick.typ.Range, c.pick.typ)
		return always
	case chooses(e):
		cond := r.outcomes(e.Args[0])
		return or(and(cond.one, r.offer(e.Args[1], c)), and(cond.zero, r.offer(e.Args[2], c)))
	}
	value := r.formula(e)
	if !c.offersAll() && !slices.ContainsFunc(c.candidates, func(other *formula) bool { return same(value, other) }) {
		c.candidates = append(c.candidates, value)
	}
	return equal(c.pick, value)
}
