package export

import (
	"slices"

	"bboom/internal/core/template"
)

// The template keeps a statement's faults apart from its expressions, which folding may have robbed of what fails.
// This file works out how an expression would fail if it were written as it is. Where that is just how the statement fails,
// the translation need not spell the faults out. A risk that is not worked out is given as oversized, which matches nothing.

func outside(f *formula, r template.Range) *formula {
	return or(less(f, number(int64(r.Min))), less(number(int64(r.Max)), f))
}

func (r reader) badIndex(e *template.Expr) *formula {
	if e.Op != template.Select {
		return never
	}
	return outside(r.formula(e.Args[0]), template.Range{Max: template.Value(len(e.Args) - 2)})
}

func (r reader) badDivisor(e *template.Expr) *formula {
	if e.Op != template.Divide && e.Op != template.Modulo {
		return never
	}
	return equal(r.formula(e.Args[1]), number(0))
}

// risks lists the conditions under which an expression fails that chooses nothing, and is evaluated if reached holds.
func (r reader) risks(e *template.Expr, reached *formula) (all []*formula) {
	for i, arg := range e.Args {
		before := always
		switch {
		case i == 0:
		case e.Op == template.And:
			before = r.formula(template.Apply(e.Op, e.Args[:i]...))
		case e.Op == template.Or:
			before = not(r.formula(template.Apply(e.Op, e.Args[:i]...)))
		case e.Op == template.Ite:
			before = xor(r.formula(e.Args[0]), truth(i == 2))
		}
		all = append(all, r.risks(arg, and(reached, before))...)
	}
	if e.Op == template.Count && or(all...) != never {
		return []*formula{oversized}
	}
	return append(all, and(reached, or(r.badIndex(e), r.badDivisor(e))))
}

func (r reader) writeRisks(writes []write) (all []*formula) {
	for _, w := range writes {
		if w.ref.Passive || chooses(w.value) || w.target.Op == template.Select && w.ref != w.target.Args[1].Ref {
			return []*formula{oversized}
		}
		all = slices.Concat(all, r.risks(w.target, always), r.risks(w.value, always))
		if typ := r.Vars[w.ref.Var].Type; typ.Kind == template.Int {
			all = append(all, outside(r.formula(w.value), typ.Range))
		}
	}
	return all
}

// areJust reports whether some faults and some risks are seen to be the same.
func (r reader) areJust(faults []template.Fault, risks []*formula) bool {
	var whens []*formula
	for _, fault := range faults {
		whens = append(whens, r.formula(fault.When))
	}
	covers := func(these, those []*formula) bool {
		cases := or(these...).operands(template.Or)
		return !slices.ContainsFunc(or(those...).operands(template.Or), func(f *formula) bool {
			return !slices.ContainsFunc(cases, func(g *formula) bool { return same(f, g) })
		})
	}
	return covers(whens, risks) && covers(risks, whens)
}
