package term

import (
	"math"

	"bboom/internal/core/template"
)

// Bounds encloses the values of a number. It is wider than a template.Range, so that an overflow shows.
type Bounds struct{ Min, Max int64 }

// Fits reports whether every value is a template.Value.
func (r Bounds) Fits() bool { return r.Min >= math.MinInt32 && r.Max <= math.MaxInt32 }

func (r Bounds) hull(other Bounds) Bounds {
	return Bounds{min(r.Min, other.Min), max(r.Max, other.Max)}
}

func only(value int64) Bounds { return Bounds{value, value} }

// Bounds returns bounds of a number that chooses nothing, in any state, even where the source would fail.
func (b *Builder) Bounds(e *Expr) Bounds {
	switch e.Op {
	case template.Number:
		return only(int64(e.Number))
	case template.Read:
		values := b.template.Vars[e.Ref.Var].Type
		return Bounds{int64(values.Min), int64(values.Max)}
	case template.Select:
		return b.Bounds(e.Args[1])
	case template.Count:
		return Bounds{0, math.MaxInt32}
	}
	bounds, known := b.bounds[e]
	if known {
		return bounds
	}
	if e.Op == template.Ite {
		bounds = b.Bounds(e.Args[1]).hull(b.Bounds(e.Args[2]))
	} else {
		bounds = resultBounds(e.Op, b.Bounds(e.Args[0]), b.Bounds(e.Args[1]))
	}
	b.bounds[e] = bounds
	return bounds
}

// resultBounds needs operands that fit.
func resultBounds(op template.Op, left, right Bounds) Bounds {
	if op != template.Divide && op != template.Modulo {
		return atCorners(op, left, right)
	}
	negative, positive := Bounds{right.Min, min(right.Max, -1)}, Bounds{max(right.Min, 1), right.Max}
	switch {
	case right.Min > 0 || right.Max < 0:
		return dividedBounds(op, left, right)
	case right.Min < 0 && right.Max > 0:
		return only(0).hull(dividedBounds(op, left, negative)).hull(dividedBounds(op, left, positive))
	case right.Min < 0:
		return only(0).hull(dividedBounds(op, left, negative))
	case right.Max > 0:
		return only(0).hull(dividedBounds(op, left, positive))
	}
	return only(0)
}

// dividedBounds is for divisors of one sign.
func dividedBounds(op template.Op, left, divisor Bounds) Bounds {
	switch {
	case op == template.Divide:
		return atCorners(op, left, divisor)
	case divisor.Max < 0:
		return Bounds{divisor.Min + 1, 0}
	case left.Min >= 0:
		return Bounds{0, min(left.Max, divisor.Max-1)}
	}
	return Bounds{0, divisor.Max - 1}
}

// atCorners is for an operator that is monotone in each operand.
func atCorners(op template.Op, left, right Bounds) Bounds {
	at := func(x, y int64) Bounds { return only(template.Arithmetic(op, x, y)) }
	return at(left.Min, right.Min).hull(at(left.Min, right.Max)).hull(at(left.Max, right.Min)).hull(at(left.Max, right.Max))
}

func isNumber(e *Expr, value template.Value) bool {
	return e.Op == template.Number && e.Number == value
}

// arithmetic applies one of the operators from Add to Modulo. The bounds of the result may not fit.
func (b *Builder) arithmetic(op template.Op, left, right *Expr) *Expr {
	if left.Op == template.Number && right.Op == template.Number {
		if result := template.Arithmetic(op, int64(left.Number), int64(right.Number)); only(result).Fits() {
			return template.Constant(template.Value(result))
		}
	}
	if (op == template.Add || op == template.Subtract) && isNumber(right, 0) {
		return left
	}
	return b.Apply(op, left, right)
}

// Less compares two numbers that choose nothing.
func (b *Builder) Less(left, right *Expr) *Expr {
	if l, r := b.Bounds(left), b.Bounds(right); l.Max < r.Min || l.Min >= r.Max {
		return Truth(l.Max < r.Min)
	}
	return b.Apply(template.Less, left, right)
}

// Equal compares two numbers that choose nothing.
func (b *Builder) Equal(left, right *Expr) *Expr {
	switch l, r := b.Bounds(left), b.Bounds(right); {
	case l.Max < r.Min || r.Max < l.Min:
		return False
	case l == r && l.Min == l.Max:
		return True
	}
	return b.Apply(template.Equal, left, right)
}

// Outside says that a number is not in a range.
func (b *Builder) Outside(e *Expr, allowed template.Range) *Expr {
	return b.Or(b.Less(e, template.Constant(allowed.Min)), b.Less(template.Constant(allowed.Max), e))
}

// Cell reads an array, given its first cell and its length. An index outside it reads the first cell.
func (b *Builder) Cell(first template.Ref, length int, index *Expr) *Expr {
	cell := func(offset int) *Expr {
		ref := first
		ref.Var += template.Var(offset)
		return b.Read(ref)
	}
	switch {
	case index.Op == template.Number && index.Number > 0 && int(index.Number) < length:
		return cell(int(index.Number))
	case index.Op == template.Number || length <= 1 || b.Work > MaxWork:
		return cell(0)
	}
	args := append(make([]*Expr, 0, 1+length), index)
	for offset := range length {
		args = append(args, cell(offset))
	}
	return b.Apply(template.Select, args...)
}

// Count is the number of passive threads of which something holds.
func (b *Builder) Count(holds *Expr) *Expr {
	if holds.Op == template.False {
		return template.Constant(0)
	}
	return b.Apply(template.Count, holds)
}

// Some says that something holds of a passive thread.
func (b *Builder) Some(holds *Expr) *Expr { return b.Less(template.Constant(0), b.Count(holds)) }
