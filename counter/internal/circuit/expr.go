package circuit

import (
	"slices"

	"bboom/bdd"
	"bboom/internal/core/template"
)

// Scope says what the names in an expression stand for.
type Scope interface {
	// Read returns a variable's value, which is 0 or 1 for a Boolean.
	Read(template.Ref) Number
}

// Census is a Scope that also knows the threads. Only expressions with At or Count need one.
type Census interface {
	Scope
	At(region template.Value, passive bool) bdd.Func
	// Counted says, for each thread over which a count ranges, where it is counted.
	Counted(holds *template.Expr) []bdd.Func
}

// Translator gives expressions their meaning in a scope.
type Translator struct {
	Builder
	Scope Scope
}

// possible says where an expression can be false and where it can be true. Stars need no variables, since each is independent.
// With no star, canBeFalse is left undefined until it is asked for.
type possible struct {
	canBeTrue, canBeFalse bdd.Func
	chooses               bool
}

// CanBe says where a Boolean can have the given value.
func (t Translator) CanBe(e *template.Expr, value bool) bdd.Func { return t.where(t.boolean(e), value) }

func (t Translator) where(p possible, value bool) bdd.Func {
	switch {
	case value:
		return p.canBeTrue
	case p.chooses:
		return p.canBeFalse
	}
	return t.Not(p.canBeTrue)
}

func (t Translator) boolean(e *template.Expr) possible {
	switch e.Op {
	case template.False, template.True:
		return possible{canBeTrue: Truth(e.Op == template.True)}
	case template.Star:
		return possible{bdd.True, bdd.True, true}
	case template.Read, template.Select:
		return possible{canBeTrue: t.Number(e)[0]}
	case template.Not:
		operand := t.boolean(e.Args[0])
		return possible{t.where(operand, false), operand.canBeTrue, operand.chooses}
	case template.Ite:
		return t.conditional(t.boolean(e.Args[0]), t.boolean(e.Args[1]), t.boolean(e.Args[2]))
	case template.Choose:
		positive, negative := t.boolean(e.Args[0]), t.boolean(e.Args[1])
		notPositive := t.where(positive, false)
		return possible{t.Or(positive.canBeTrue, t.And(notPositive, t.where(negative, false))), notPositive, true}
	case template.Equal:
		return possible{canBeTrue: t.comparison(t.Equals, e.Args[0], e.Args[1])}
	case template.Less:
		return possible{canBeTrue: t.comparison(t.Less, e.Args[0], e.Args[1])}
	case template.At:
		return possible{canBeTrue: t.Scope.(Census).At(e.Number, e.Ref.Passive)}
	}
	return t.chain(e.Op, e.Args)
}

// chain translates And, Or or Xor as a balanced tree.
func (t Translator) chain(op template.Op, args []*template.Expr) possible {
	if len(args) == 1 {
		return t.boolean(args[0])
	}
	left, right := t.chain(op, args[:len(args)/2]), t.chain(op, args[len(args)/2:])
	result := possible{chooses: left.chooses || right.chooses}
	var dual func(f, g bdd.Func) bdd.Func
	switch {
	case op == template.And:
		result.canBeTrue, dual = t.And(left.canBeTrue, right.canBeTrue), t.Or
	case op == template.Or:
		result.canBeTrue, dual = t.Or(left.canBeTrue, right.canBeTrue), t.And
	case result.chooses:
		return t.conditional(left, possible{t.where(right, false), right.canBeTrue, true}, right)
	default:
		result.canBeTrue = t.Xor(left.canBeTrue, right.canBeTrue)
	}
	if result.chooses {
		result.canBeFalse = dual(t.where(left, false), t.where(right, false))
	}
	return result
}

func (t Translator) conditional(cond, then, otherwise possible) possible {
	if !cond.chooses && !then.chooses && !otherwise.chooses {
		return possible{canBeTrue: t.Ite(cond.canBeTrue, then.canBeTrue, otherwise.canBeTrue)}
	}
	either := func(value bool) bdd.Func {
		return t.Or(t.And(cond.canBeTrue, t.where(then, value)), t.And(t.where(cond, false), t.where(otherwise, value)))
	}
	return possible{either(true), either(false), true}
}

func (t Translator) comparison(compare func(x, y Number) bdd.Func, left, right *template.Expr) bdd.Func {
	switch template.Count {
	case right.Op:
		return t.comparison(func(x, y Number) bdd.Func { return compare(y, x) }, right, left)
	case left.Op:
		bound := t.Number(right)
		return t.tally(t.Scope.(Census).Counted(left.Args[0]), func(count Number) bdd.Func { return compare(count, bound) })
	}
	return compare(t.Number(left), t.Number(right))
}

// tally says where the number of conditions that hold is one that is wanted. It makes far fewer nodes than their sum would.
func (t Translator) tally(conditions []bdd.Func, wanted func(count Number) bdd.Func) bdd.Func {
	// Given that k of the earlier conditions hold, outcomes[k] is the answer.
	outcomes := make([]bdd.Func, len(conditions)+1)
	for k := range outcomes {
		outcomes[k] = wanted(Constant(template.Value(k)))
	}
	for earlier, condition := range slices.Backward(conditions) {
		for k := range earlier + 1 {
			outcomes[k] = t.ite(condition, outcomes[k+1], outcomes[k])
		}
	}
	return outcomes[0]
}

// Number translates a number that chooses nothing, and is no count.
func (t Translator) Number(e *template.Expr) Number {
	switch e.Op {
	case template.Number:
		return Constant(e.Number)
	case template.Read:
		return t.Scope.Read(e.Ref)
	case template.Ite:
		return t.Choose(t.CanBe(e.Args[0], true), t.Number(e.Args[1]), t.Number(e.Args[2]))
	case template.Select:
		return t.selection(t.Number(e.Args[0]), e.Args[1:])
	}
	x, y := t.Number(e.Args[0]), t.Number(e.Args[1])
	switch e.Op {
	case template.Add:
		return t.Add(x, y)
	case template.Subtract:
		return t.Subtract(x, y)
	case template.Multiply:
		return t.Multiply(x, y)
	}
	quotient, remainder := t.Divide(x, y)
	if e.Op == template.Divide {
		return quotient
	}
	return remainder
}

// selection reads only the cells that the index can select.
func (t Translator) selection(index Number, cells []*template.Expr) Number {
	selected, elsewhere := Constant(0), bdd.True
	for i := len(cells) - 1; elsewhere != bdd.False; i-- {
		here := elsewhere
		if i > 0 {
			here = t.Equals(index, Constant(template.Value(i)))
		}
		if here != bdd.False {
			selected, elsewhere = t.Choose(here, t.Number(cells[i]), selected), t.Diff(elsewhere, here)
		}
	}
	return selected
}

// Assigned says that a word holds a value that e can give to a variable of a type, and that lies in the word's range.
func (t Translator) Assigned(target Word, of *template.Type, e *template.Expr) bdd.Func {
	switch {
	case of.Kind == template.Bool:
		value := t.boolean(e)
		return t.Ite(t.Literal(target.Bits[0], true), value.canBeTrue, t.where(value, false))
	case e.Op == template.Star:
		return t.Within(target, of.Range)
	case e.Op == template.Ite:
		cond := t.boolean(e.Args[0])
		return t.Or(t.And(cond.canBeTrue, t.Assigned(target, of, e.Args[1])), t.And(t.where(cond, false), t.Assigned(target, of, e.Args[2])))
	}
	return t.And(t.Equals(t.Load(target), t.Number(e)), t.Within(target, target.Range))
}

// Faulty says where one of some faults can happen.
func (t Translator) Faulty(faults []template.Fault) bdd.Func {
	faulty := bdd.False
	for _, fault := range faults {
		faulty = t.Or(faulty, t.CanBe(fault.When, true))
	}
	return faulty
}

// Failing says where a statement can fail.
func (t Translator) Failing(stmt *template.Stmt) bdd.Func {
	if stmt.Kind == template.Assert {
		return t.Or(t.Faulty(stmt.Faults), t.CanBe(stmt.Cond, false))
	}
	return t.Faulty(stmt.Faults)
}
