package circuit

import (
	"math"
	"testing"

	"bboom/bdd"
	"bboom/internal/core/template"
)

// words is a scope whose variables are words.
type words struct {
	Builder
	list []Word
}

func (w words) Read(ref template.Ref) Number { return w.Load(w.list[ref.Var]) }

func newWords(ranges ...template.Range) (Translator, []Word) {
	var list []Word
	count := bdd.Var(0)
	for _, values := range ranges {
		word := Word{Range: values}
		for range Width(values) {
			word.Bits, count = append(word.Bits, count), count+1
		}
		list = append(list, word)
	}
	b := Builder{bdd.New(int(count), nil)}
	return Translator{b, words{b, list}}, list
}

func read(v template.Var) *template.Expr {
	return &template.Expr{Op: template.Read, Ref: template.Ref{Var: v}}
}

func between(least, most template.Value) template.Range { return template.Range{Min: least, Max: most} }

func valueAt(b Builder, n Number, point bdd.Func) (value int64) {
	for i := range 64 {
		if b.And(n.bit(i), point) != bdd.False {
			value |= 1 << i
		}
	}
	return value
}

func TestOperatorsAgreeWithTheTemplateOnEveryPair(t *testing.T) {
	for _, pair := range [][2]template.Range{
		{between(-9, 9), between(-8, 8)},
		{between(0, 7), between(0, 1)},
		{between(-1, 0), between(-1, -1)},
		{between(1000, 1005), between(-4, 6)},
		{between(math.MinInt32+2, math.MinInt32+4), between(-1, 1)},
		{between(-1, 0), between(math.MaxInt32-2, math.MaxInt32)},
	} {
		tr, list := newWords(pair[0], pair[1])
		results := map[template.Op]Number{}
		for op := template.Add; op <= template.Modulo; op++ {
			results[op] = tr.Number(template.Apply(op, read(0), read(1)))
		}
		for i := range pair[0].Size() * pair[1].Size() {
			x, y := pair[0].Min+template.Value(i/pair[1].Size()), pair[1].Min+template.Value(i%pair[1].Size())
			point := tr.And(tr.Within(list[0], template.Only(x)), tr.Within(list[1], template.Only(y)))
			for op, result := range results {
				got := valueAt(tr.Builder, result, point)
				if want := template.Arithmetic(op, int64(x), int64(y)); got != want {
					t.Fatalf("operator %d makes %d of %d and %d, not %d", op, got, x, y, want)
				}
			}
			for op, want := range map[template.Op]bool{template.Equal: x == y, template.Less: x < y} {
				if got := tr.Implies(point, tr.CanBe(template.Apply(op, read(0), read(1)), true)); got != want {
					t.Fatalf("operator %d is %t of %d and %d", op, got, x, y)
				}
			}
		}
	}
}

func TestAnIndexOutsideSelectsTheFirstCell(t *testing.T) {
	tr, list := newWords(between(-2, 4), template.Only(10), template.Only(-20), template.Only(30))
	selected := tr.Number(template.Apply(template.Select, read(0), read(1), read(2), read(3)))
	for i, want := range []int64{10, 10, 10, -20, 30, 10, 10} {
		if got := valueAt(tr.Builder, selected, tr.Within(list[0], template.Only(template.Value(i-2)))); got != want {
			t.Errorf("index %d selects %d, not %d", i-2, got, want)
		}
	}
}

func TestAnAssignmentGivesOnlyValuesOfTheType(t *testing.T) {
	of := &template.Type{Kind: template.Int, Range: between(-1, 3)}
	tr, list := newWords(of.Range)
	star := template.Apply(template.Star)
	for name, c := range map[string]struct {
		value *template.Expr
		want  []template.Value
	}{
		"any":      {star, []template.Value{-1, 0, 1, 2, 3}},
		"two":      {template.Apply(template.Ite, star, template.Constant(-1), template.Constant(2)), []template.Value{-1, 2}},
		"too high": {template.Constant(4), nil},
	} {
		want := bdd.False
		for _, value := range c.want {
			want = tr.Or(want, tr.Within(list[0], template.Only(value)))
		}
		if tr.Assigned(list[0], of, c.value) != want {
			t.Errorf("%s: the values are not %v", name, c.want)
		}
	}
}
