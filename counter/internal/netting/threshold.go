package netting

import (
	"slices"

	"bboom/internal/core/template"
)

// threshold is what it means for a comparison with a count to have some value: count(of) >= bound + offset.
type threshold struct {
	of, bound *template.Expr
	offset    int64
}

// thresholdOf returns false if the comparison may have the value with few threads and lose it with more.
func thresholdOf(e *template.Expr, value bool) (threshold, bool) {
	count, other := e.Args[0], e.Args[1]
	countFirst := count.Op == template.Count
	if !countFirst {
		count, other = other, count
	}
	if count.Op != template.Count || count.Args[0].Has(template.Count) {
		return threshold{}, false
	}
	t := threshold{count.Args[0], other, 1}
	switch {
	case e.Op == template.Equal:
		return t, !value && other.Op == template.Number && other.Number == 0
	case countFirst:
		t.offset = 0
		return t, !value
	}
	return t, value
}

// persists reports whether a condition plainly keeps a value when threads are added.
func persists(e *template.Expr, value bool) bool {
	if !e.Has(template.Count) {
		return true
	}
	all := func(args []*template.Expr) bool {
		return !slices.ContainsFunc(args, func(arg *template.Expr) bool { return !persists(arg, value) })
	}
	switch e.Op {
	case template.Not:
		return persists(e.Args[0], !value)
	case template.And, template.Or:
		return all(e.Args)
	case template.Ite:
		return !e.Args[0].Has(template.Count) && all(e.Args[1:])
	case template.Equal, template.Less:
		_, monotone := thresholdOf(e, value)
		return monotone
	}
	return false
}
