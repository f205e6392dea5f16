package export

import (
	"cmp"
	"math"
	"slices"

	"bboom/internal/core/template"
)

// span is the numbers from min to max.
type span struct{ min, max int64 }

// anyValue has every number that a program computes.
var anyValue = span{math.MinInt32, math.MaxInt32}

func spanOf(r template.Range) span { return span{int64(r.Min), int64(r.Max)} }

func (s span) within(outer span) bool { return outer.min <= s.min && s.max <= outer.max }

func (s span) hull(other span) span { return span{min(s.min, other.min), max(s.max, other.max)} }

// clampedTo returns the part of s within limits, or the nearest of those.
func (s span) clampedTo(limits span) span {
	clamp := func(n int64) int64 { return min(max(n, limits.min), limits.max) }
	return span{clamp(s.min), clamp(s.max)}
}

func number(n int64) *formula {
	bounds := span{n, n}.clampedTo(anyValue)
	f := leaf(head{op: template.Number, number: template.Value(bounds.min)}, bounds)
	f.numeric = true
	return f
}

func numberNode(op template.Op, bounds span, args ...*formula) *formula {
	f := node(op, args...)
	if f != oversized {
		f.numeric, f.bounds = true, bounds.clampedTo(anyValue)
	}
	return f
}

// count is the number of passive threads for which a condition holds, of which there are no more than most.
func count(holds *formula, most int64) *formula {
	if holds == never {
		return number(0)
	}
	return numberNode(template.Count, span{0, most}, holds)
}

// oneOf builds a formula that is one of some values, by what its first operand says.
func oneOf(op template.Op, decider *formula, values []*formula) *formula {
	f := node(op, append([]*formula{decider}, values...)...)
	if f == oversized {
		return f
	}
	f.numeric, f.bounds = values[0].numeric, values[0].bounds
	for _, value := range values {
		f.typ, f.bounds = cmp.Or(f.typ, value.typ), f.bounds.hull(value.bounds)
	}
	return f
}

// indexed is the cell with an index, or the first if there is none.
func indexed(index *formula, cells []*formula) *formula {
	switch {
	case index.bounds.max <= 0 || index.bounds.min >= int64(len(cells)) || len(cells) == 1:
		return cells[0]
	case index.op == template.Number:
		return cells[index.number]
	}
	return oneOf(template.Select, index, cells)
}

// cases spells out a Select as a chain of conditions.
func (f *formula) cases() *formula {
	index, cells := f.args[0], f.args[1:]
	chain := cells[0]
	for k := 1; k < len(cells); k++ {
		chain = ite(equal(index, number(int64(k))), cells[k], chain)
	}
	return chain
}

func equal(a, b *formula) *formula {
	switch {
	case same(a, b):
		return always
	case a.bounds.max < b.bounds.min || b.bounds.max < a.bounds.min:
		return never
	case a.op == template.Number:
		a, b = b, a
	}
	return node(template.Equal, a, b)
}

func less(a, b *formula) *formula {
	switch {
	case a.bounds.max < b.bounds.min:
		return always
	case a.bounds.min >= b.bounds.max || same(a, b):
		return never
	}
	return node(template.Less, a, b)
}

// between says that a Boolean or a number is in a range.
func between(f *formula, r template.Range) *formula {
	if !f.numeric {
		return ite(f, truth(r.Has(1)), truth(r.Has(0)))
	}
	return and(not(less(f, number(int64(r.Min)))), less(f, number(int64(r.Max)+1)))
}

func arithmetic(op template.Op, a, b *formula) *formula {
	if a.op == template.Number && b.op == template.Number {
		return number(template.Arithmetic(op, a.bounds.min, b.bounds.min))
	}
	x, y := a.bounds, b.bounds
	var bounds span
	switch {
	case op == template.Modulo:
		bounds = span{min(y.min+1, 0), max(y.max-1, 0)}
	case op == template.Divide && y.min <= 0:
		largest := max(-x.min, x.max)
		bounds = span{-largest, largest}
	default: // the result is monotone in each operand
		corners := []int64{
			template.Arithmetic(op, x.min, y.min), template.Arithmetic(op, x.min, y.max),
			template.Arithmetic(op, x.max, y.min), template.Arithmetic(op, x.max, y.max),
		}
		bounds = span{slices.Min(corners), slices.Max(corners)}
	}
	f := numberNode(op, bounds, a, b)
	if f.needsFloor() {
		const mentions = 5 // of each operand, in Promela's macros
		f.size *= mentions
	}
	if f.size > maxFormula {
		return oversized
	}
	return f
}

// needsFloor reports whether f is a quotient or a remainder that may differ from C's.
func (f *formula) needsFloor() bool {
	return (f.op == template.Divide || f.op == template.Modulo) && (f.args[0].bounds.min < 0 || f.args[1].bounds.min < 1)
}
