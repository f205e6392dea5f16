package circuit

import (
	"math/bits"
	"slices"

	"bboom/bdd"
	"bboom/internal/core/template"
)

// Word is the BDD variables that hold one value of a range, as its distance from the least.
// Codes beyond the range mean nothing, and whoever lets a word take any value must exclude them.
type Word struct {
	// Bits has the least significant first.
	Bits []bdd.Var
	template.Range
}

// Width returns how many bits a word needs for a range.
func Width(values template.Range) int { return bits.Len(uint(values.Size() - 1)) }

// Value reads a word from an assignment.
func (w Word) Value(assignment map[bdd.Var]bool) template.Value {
	value := w.Min
	for i, v := range w.Bits {
		value += template.Truth(assignment[v]) << i
	}
	return value
}

// Store is the inverse of Value.
func (w Word) Store(assignment map[bdd.Var]bool, value template.Value) {
	for i, v := range w.Bits {
		assignment[v] = (value-w.Min)>>i&1 == 1
	}
}

// Shifted returns the word whose bits lie some variables further down, where a bit's other copies are kept.
func (w Word) Shifted(by bdd.Var) Word {
	w.Bits = slices.Clone(w.Bits)
	for i := range w.Bits {
		w.Bits[i] += by
	}
	return w
}

// Load returns the number that a word holds.
func (b Builder) Load(w Word) Number {
	code := make(Number, len(w.Bits)+1)
	for i, v := range w.Bits {
		code[i] = b.Literal(v, true)
	}
	if w.Min == 0 {
		return code
	}
	return b.Add(code, Constant(w.Min))
}

// Within says that a word holds one of some values of its range.
func (b Builder) Within(w Word, values template.Range) bdd.Func {
	if values.Size() == 1 {
		code := map[bdd.Var]bool{}
		w.Store(code, values.Min)
		return b.CubeOf(w.Bits, code)
	}
	if values.Size() == 1<<len(w.Bits) {
		return bdd.True
	}
	n := b.Load(w)
	return b.Not(b.Or(b.Less(n, Constant(values.Min)), b.Less(Constant(values.Max), n)))
}
