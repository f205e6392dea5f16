package glance

import (
	"math/rand/v2"
	"testing"

	"bboom/cabs/internal/logic/term"
)

// Every lemma must hold when the variables have the values of the operations that they hide.
func TestLemmasAreTrue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	const width = 6
	var variables []*term.Term
	for _, name := range []string{"a", "b", "c", "d"} {
		variables = append(variables, term.Var(name, term.Bits(width), false))
	}
	constant := func() *term.Term { return term.Const(width, random.Uint64N(14)-2) }
	leaf := func() *term.Term {
		switch v := variables[random.IntN(len(variables))]; random.IntN(4) {
		case 0:
			return constant()
		case 1:
			return term.Mul(v, constant())
		default:
			return v
		}
	}
	divisions := []func(a, b *term.Term) *term.Term{term.SDiv, term.UDiv, term.SRem, term.URem}
	lemmas := 0
	for range 1500 {
		total, parts, signed := leaf(), leaf(), random.IntN(2) == 0
		size := divisions[random.IntN(2)](total, parts)
		if random.IntN(2) == 0 {
			size = term.Ite(term.NonZero(parts), size, leaf())
		}
		wide := func(x *term.Term) *term.Term { return term.Resize(x, width+2*(lemmas%2), signed) }
		operations := []*term.Term{
			term.Mul(wide(leaf()), wide(size)), term.Mul(wide(leaf()), wide(size)),
			divisions[random.IntN(4)](total, parts), divisions[random.IntN(4)](leaf(), parts),
		}
		var x abstraction
		x.rewrite = term.Rewriter(x.hide)
		for _, o := range operations {
			x.rewrite(o)
		}
		lemmas += len(x.lemmas)
		for range 60 {
			values := term.Valuation{}
			for _, v := range variables {
				values[v] = term.Value{Bits: random.Uint64N(1<<width) >> random.IntN(width)}
			}
			for _, h := range x.hidden {
				values[h.result] = values.Eval(h.original)
			}
			for _, lemma := range x.lemmas {
				if !values.Holds(lemma) {
					t.Fatalf("%v is false at %v for %v", lemma, values, operations)
				}
			}
		}
	}
	if lemmas < 5000 {
		t.Errorf("only %d lemmas", lemmas)
	}
}

func TestASpentOracleRefutesNothing(t *testing.T) {
	x := term.Var("x", term.Bits(8), false)
	below := func(n uint64) []*term.Term { return []*term.Term{term.Ult(x, term.Const(8, n))} }
	large, o := []*term.Term{term.Ult(term.Const(8, 100), x)}, New(t.Context())
	if !o.Refutes(large, below(50)) || o.Refutes(large, below(150)) {
		t.Fatal("wrong answers within the budget")
	}
	for !o.Spent() {
		o.Refutes(large, below(50))
	}
	if o.Refutes(large, below(60)) {
		t.Error("it still answers")
	}
}
