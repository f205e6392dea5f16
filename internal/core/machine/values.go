package machine

import (
	"cmp"
	"slices"

	"bboom/internal/core/template"
)

// Truths is a set of truth values: the result of the paper's eval.
type Truths uint8

// The non-empty sets.
const (
	Zero Truths = 1 << iota
	One
	Either = Zero | One
)

func only(value bool) Truths {
	if value {
		return One
	}
	return Zero
}

// Has reports whether value is in the set.
func (v Truths) Has(value bool) bool { return v&only(value) != 0 }

func (v Truths) negated() Truths { return v>>1 | v&Zero<<1 }

// when returns result if value is in the set, and the empty set if not.
func (v Truths) when(value bool, result Truths) Truths {
	if v.Has(value) {
		return result
	}
	return 0
}

// Possible is the values that a variable can be given. It is not empty, and its ranges ascend without overlap.
type Possible []template.Range

// Has reports whether v is in the set.
func (p Possible) Has(v template.Value) bool {
	return slices.ContainsFunc(p, func(r template.Range) bool { return r.Has(v) })
}

// Single reports whether there is no choice.
func (p Possible) Single() bool { return len(p) == 1 && p[0].Min == p[0].Max }

func (p Possible) size() (values int) {
	for _, r := range p {
		values += r.Size()
	}
	return values
}

// Last returns the greatest value.
func (p Possible) Last() template.Value { return p[len(p)-1].Max }

// After returns the least value above v, which is not the last.
func (p Possible) After(v template.Value) template.Value {
	return max(v+1, p[slices.IndexFunc(p, func(r template.Range) bool { return r.Max > v })].Min)
}

// tidied sorts and joins ranges, in place.
func tidied(ranges []template.Range) Possible {
	if len(ranges) == 1 {
		return ranges
	}
	slices.SortFunc(ranges, func(a, b template.Range) int { return cmp.Compare(a.Min, b.Min) })
	joined := ranges[:1]
	for _, r := range ranges[1:] {
		if last := &joined[len(joined)-1]; r.Min <= last.Max {
			last.Max = max(last.Max, r.Max)
		} else {
			joined = append(joined, r)
		}
	}
	return joined
}
