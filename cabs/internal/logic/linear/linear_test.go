package linear

import (
	"flag"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"bboom/cabs/internal/dev/termtest"
	"bboom/cabs/internal/logic/term"
)

var rounds = flag.Uint64("rounds", 1500, "how many random cases each test tries")

func TestRationalsAgreeWithBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	integer := func() Rat {
		return Int([]int64{0, 6, 1 << 31, 1 << 32, math.MaxInt64, math.MinInt64, -1 << 62}[random.IntN(7)] + random.Int64N(5) - 2)
	}
	number := func() Rat {
		a, b := integer(), integer()
		if b.Sign() == 0 {
			return a
		}
		return []Rat{a, a, a.Mul(b), a.Div(b)}[random.IntN(4)]
	}
	for range *rounds {
		a, b := number(), number()
		x, y := a.big(), b.big()
		check := func(name string, got Rat, want *big.Rat) {
			if got.big().Cmp(want) != 0 || (got.huge == nil) != (fromBig(want).huge == nil) || got.IsInt() != want.IsInt() {
				t.Fatalf("%s of %v and %v is %v, not %v", name, a, b, want, got)
			}
		}
		check("sum", a.Add(b), new(big.Rat).Add(x, y))
		check("difference", a.Sub(b), new(big.Rat).Sub(x, y))
		check("product", a.Mul(b), new(big.Rat).Mul(x, y))
		check("floor", a.Floor(), new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom())))
		check("order", Int(int64(a.Cmp(b))), big.NewRat(int64(x.Cmp(y)), 1))
		if b.Sign() != 0 {
			check("quotient", a.Div(b), new(big.Rat).Quo(x, y))
		}
	}
}

func TestSystemsAgreeWithEnumeration(t *testing.T) {
	const side = 5
	var solvable, refuted, missed uint64
	for seed := range *rounds {
		random := rand.New(rand.NewPCG(seed, 0))
		small := func() Rat { return Int(random.Int64N(7) - 3) }
		var s System
		var unknowns []Form
		for range 3 {
			unknowns = append(unknowns, s.Unknown(Interval{At(Rat{}), At(Int(side - 1))}))
		}
		var constraints []func([]Rat) bool
		for range 2 + random.IntN(4) {
			f := Constant(small())
			for _, x := range unknowns {
				f = f.PlusTimes(small(), x)
			}
			if random.IntN(4) == 0 {
				s.RequireNonZero(f)
				constraints = append(constraints, func(point []Rat) bool { return f.Eval(point).Sign() != 0 })
				continue
			}
			within := []Interval{AtLeast(small()), AtMost(small()), Exactly(small())}[random.IntN(3)]
			s.Require(f, within)
			constraints = append(constraints, func(point []Rat) bool { return within.Has(f.Eval(point)) })
			if random.IntN(4) == 0 {
				s.Solvable() // later constraints take another way in
			}
		}
		solves := func(point ...Rat) bool {
			return !slices.ContainsFunc(constraints, func(holds func([]Rat) bool) bool { return !holds(point) })
		}
		exists := false
		for i := range int64(side * side * side) {
			exists = exists || solves(Int(i%side), Int(i/side%side), Int(i/side/side))
		}
		switch found := s.Solvable(); {
		case exists && !found:
			t.Fatalf("seed %d: a system with a solution is called impossible", seed)
		case found && !s.Rough() && !solves(s.At(unknowns[0]), s.At(unknowns[1]), s.At(unknowns[2])):
			t.Fatalf("seed %d: what is found is no solution", seed)
		case exists:
			solvable++
		case found:
			missed++
		default:
			refuted++
		}
	}
	if solvable < *rounds/5 || refuted < *rounds/5 || missed > refuted/20 {
		t.Errorf("%d solvable, %d refuted, %d neither", solvable, refuted, missed)
	}
}

func TestTheEssenceHasTheSameSolutions(t *testing.T) {
	var before, after int
	for seed := range *rounds / 5 {
		random := rand.New(rand.NewPCG(seed, 0))
		small := func() Rat { return Int(random.Int64N(5) - 2) }
		form := func() Form {
			return Constant(small()).PlusTimes(small(), Var(random.IntN(3)).Form()).PlusTimes(small(), Var(random.IntN(3)).Form())
		}
		equation := form()
		var constraints []Constraint
		for range 4 {
			constraints = append(constraints, Constraint{form(), []Interval{AtLeast(small()), AtMost(small()), {}}[random.IntN(3)], random.IntN(4) == 0})
		}
		essence := Essence(3, []Form{equation}, constraints)
		before, after = before+1+len(constraints), after+len(essence)
		for i := range int64(7 * 7 * 7) {
			point := []Rat{Int(i%7 - 3), Int(i/7%7 - 3), Int(i/49 - 3)}
			broken := func(c Constraint) bool { return !c.Within.Has(c.Eval(point)) || c.NonZero && c.Eval(point).Sign() == 0 }
			if (equation.Eval(point).Sign() != 0 || slices.ContainsFunc(constraints, broken)) != slices.ContainsFunc(essence, broken) {
				t.Fatalf("seed %d: they differ at %v", seed, point)
			}
		}
	}
	if after > before*9/10 {
		t.Errorf("%d of %d constraints are left", after, before)
	}
}

// allowed reports whether some case has all the conditions.
func allowed(conditions ...*term.Term) (found bool) {
	NewCase().Split(func(c *Case) bool {
		found = c.Assume(conditions...) && c.Solvable()
		return !found
	})
	return found
}

func TestNoRealValueOfATermIsRuledOut(t *testing.T) {
	var settled uint64
	for seed := range *rounds {
		g := termtest.New(seed)
		condition, holds := g.Condition(2)
		word, value := g.Bits(g.Width(), 2)
		truths := []*term.Term{term.Is(condition, holds), term.Eq(word, term.Const(word.Width(), value))}
		facts := g.Facts(condition, word)
		// With the facts last, the cases are made without knowing them.
		if !allowed(append(facts, truths...)...) || !allowed(append(truths, facts...)...) {
			t.Fatalf("seed %d: %v are called impossible with %v", seed, truths, facts)
		}
		if !allowed(append(facts, term.Not(term.And(truths...)))...) {
			settled++
		}
	}
	if settled < *rounds/3 {
		t.Errorf("the values follow from those of the variables in only %d of %d cases", settled, *rounds)
	}
}

func TestSignedWordsAgreeWithEvaluation(t *testing.T) {
	x, y := term.Var("x", term.Bits(3), true), term.Var("y", term.Bits(3), false)
	three := term.Const(3, 3)
	wide := func(t *term.Term, signed bool) *term.Term { return term.Resize(t, 8, signed) }
	for _, word := range []*term.Term{
		term.Add(x, y), term.Sub(y, x), term.Mul(x, three), term.SDiv(x, three), term.SRem(x, three), term.UDiv(x, three), term.URem(x, three),
		term.AShr(y, term.Const(3, 1)), term.LShr(x, term.Const(3, 1)), term.BitAnd(x, three), term.Add(wide(x, false), wide(y, true)),
	} {
		for i := range uint64(64) {
			values := term.Valuation{x: {Bits: i % 8}, y: {Bits: i / 8}}
			is := term.Eq(word, term.Const(word.Width(), values.Eval(word).Bits))
			atX, atY := term.Eq(x, term.Const(3, i%8)), term.Eq(y, term.Const(3, i/8))
			if !allowed(is, atX, atY) || allowed(atX, atY, term.Not(is)) {
				t.Fatalf("%v does not follow exactly from %v and %v", is, atX, atY)
			}
		}
	}
}

func TestCellsAtOneIndexAgree(t *testing.T) {
	array := term.Var("a", term.ArrayOf(8), false)
	i, j := term.Var("i", term.Bits(term.IndexWidth), true), term.Var("j", term.Bits(term.IndexWidth), true)
	differ := term.Ne(term.Select(array, i), term.Select(array, j))
	if !allowed(differ, term.Sle(i, j)) || allowed(differ, term.Sle(i, j), term.Sle(j, i)) {
		t.Error("two cells must be able to differ exactly if their indices can")
	}
}
