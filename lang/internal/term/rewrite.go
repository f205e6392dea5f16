package term

import "bboom/internal/core/template"

// rewriter copies expressions with some of their Reads and Ats replaced, and folds what that settles.
// A replacement must lie within the bounds of what it replaces, wherever the result matters.
type rewriter struct {
	*Builder
	// wanted is a trait of all the leaves that replace changes.
	wanted  trait
	replace func(leaf *Expr) *Expr
	done    map[*Expr]*Expr
}

func (b *Builder) rewriter(wanted trait, replace func(leaf *Expr) *Expr) *rewriter {
	return &rewriter{b, wanted, replace, map[*Expr]*Expr{}}
}

// replacing returns a rewriter for one leaf.
func (b *Builder) replacing(leaf, value *Expr) *rewriter {
	return b.rewriter(b.leafTraits(leaf), func(other *Expr) *Expr {
		if other.Op == leaf.Op && other.Ref == leaf.Ref && other.Number == leaf.Number {
			return value
		}
		return other
	})
}

func (r *rewriter) expr(e *Expr) *Expr {
	switch {
	case !r.has(e, r.wanted):
		return e
	case e.Op == template.Read || e.Op == template.At:
		return r.replace(e)
	case r.done[e] == nil:
		args := make([]*Expr, len(e.Args))
		for i, arg := range e.Args {
			args[i] = r.expr(arg)
		}
		r.done[e] = r.rebuilt(e, args)
	}
	return r.done[e]
}

func (r *rewriter) rebuilt(e *Expr, args []*Expr) *Expr {
	switch e.Op {
	case template.Not:
		return r.Not(args[0])
	case template.And, template.Or:
		return r.junction(e.Op, args)
	case template.Xor:
		return r.Xor(args...)
	case template.Ite:
		return r.Ite(args[0], args[1], args[2])
	case template.Equal:
		return r.Equal(args[0], args[1])
	case template.Less:
		return r.Less(args[0], args[1])
	case template.Count:
		return r.Count(args[0])
	case template.Select:
		return r.selection(args[0], args[1:])
	}
	return r.arithmetic(e.Op, args[0], args[1])
}

// selection is a Select if its cells are still those of an array, and otherwise a chain of tests.
func (r *rewriter) selection(index *Expr, cells []*Expr) *Expr {
	first, intact := cells[0].Ref, true
	for offset, cell := range cells {
		ref := first
		ref.Var += template.Var(offset)
		intact = intact && cell.Op == template.Read && cell.Ref == ref
	}
	if intact && r.template.Vars[first.Var].Length == len(cells) && r.template.Vars[first.Var].Index == 0 {
		return r.Cell(first, len(cells), index)
	}
	value := cells[0]
	for offset := len(cells) - 1; offset > 0; offset-- {
		value = r.Ite(r.Equal(index, template.Constant(template.Value(offset))), cells[offset], value)
	}
	return value
}

func (r *rewriter) risk(old Risk) Risk {
	faults := make([]template.Fault, len(old.Faults))
	for i, fault := range old.Faults {
		faults[i] = template.Fault{When: r.expr(fault.When), Rule: fault.Rule, Culprit: r.expr(fault.Culprit)}
	}
	return riskOf(faults, r.expr(old.passable))
}

// leaves lists the Reads and Ats that have a trait, each once.
func (b *Builder) leaves(wanted trait, exprs ...*Expr) (found []*Expr) {
	type identity struct {
		op     template.Op
		ref    template.Ref
		region template.Value
	}
	seen := map[identity]bool{}
	collector := b.rewriter(wanted, func(leaf *Expr) *Expr {
		if id := (identity{leaf.Op, leaf.Ref, leaf.Number}); !seen[id] {
			seen[id], found = true, append(found, leaf)
		}
		return leaf
	})
	for _, e := range exprs {
		collector.expr(e)
	}
	return found
}

// everyValue lists the values that a Read or an At can have, or returns nil if they are more than MaxCases.
func (b *Builder) everyValue(leaf *Expr) (values []*Expr) {
	if b.isBoolean(leaf) {
		return []*Expr{False, True}
	}
	if of := b.template.Vars[leaf.Ref.Var].Type; of.Size() <= MaxCases {
		for offset := range of.Size() {
			values = append(values, template.Constant(of.Min+template.Value(offset)))
		}
	}
	return values
}

func (b *Builder) isBoolean(leaf *Expr) bool {
	return leaf.Op == template.At || b.template.Vars[leaf.Ref.Var].Type.Kind == template.Bool
}
