package term

import (
	"fmt"
	"math"
	"slices"

	"bboom/internal/core/template"
)

// MaxCases bounds the cases into which the stars of one number, one assignment's indices or one constraint expand.
const MaxCases = 1_000

// ErrTooManyCases is for an expansion past MaxCases.
var ErrTooManyCases = fmt.Errorf("the choices here expand to more than the limit of %d cases", MaxCases)

// Case is a value that an expression can have when a condition holds. Neither chooses.
type Case struct{ When, Value *Expr }

func (o Outcome) cases() []Case {
	if o.Cases == nil {
		return []Case{{True, o.Value}}
	}
	return o.Cases
}

// ofCases returns the number that has the given cases. It merges those of one constant, so sums of coins stay small.
func (b *Builder) ofCases(cases []Case, risk Risk) Outcome {
	var kept []Case
	places := map[template.Value]int{}
	for _, c := range cases {
		switch place, seen := places[c.Value.Number]; {
		case c.When.Op == template.False:
		case c.Value.Op != template.Number:
			kept = append(kept, c)
		case seen:
			kept[place].When = b.Or(kept[place].When, c.When)
		default:
			places[c.Value.Number], kept = len(kept), append(kept, c)
		}
	}
	switch len(kept) {
	case 0:
		return Outcome{Value: cases[0].Value, Risk: risk}
	case 1:
		return Outcome{Value: kept[0].Value, Risk: risk}
	}
	return Outcome{Cases: kept, Risk: risk}
}

// ofTruths returns the Boolean that has the given cases.
func (b *Builder) ofTruths(cases []Case, risk Risk) Outcome {
	if len(cases) == 1 {
		return Outcome{Value: cases[0].Value, Risk: risk}
	}
	var holds, fails []*Expr
	for _, c := range cases {
		holds, fails = append(holds, b.And(c.When, c.Value)), append(fails, b.And(c.When, b.Not(c.Value)))
	}
	return Outcome{Value: b.And(b.Or(holds...), b.Or(b.Not(b.Or(fails...)), Star())), Risk: risk}
}

// Numeric turns a Boolean into the number 0 or 1.
func (b *Builder) Numeric(o Outcome) Outcome {
	zero, one := template.Constant(0), template.Constant(1)
	if !b.has(o.Value, choice) {
		return Outcome{Value: b.Ite(o.Value, one, zero), Risk: o.Risk}
	}
	return b.ofCases([]Case{{b.may(o.Value, false), zero}, {b.may(o.Value, true), one}}, o.Risk)
}

// PickNumber is "cond ? then : otherwise" of numbers.
func (b *Builder) PickNumber(cond, then, otherwise Outcome) (Outcome, error) {
	if then.Cases == nil && otherwise.Cases == nil && !b.has(cond.Value, choice) {
		return b.Pick(cond, then, otherwise), nil
	}
	test, risk := b.branch(cond, then.Risk, otherwise.Risk)
	var cases []Case
	for i, branch := range []Outcome{then, otherwise} {
		for _, c := range branch.cases() {
			cases = append(cases, Case{b.And(b.may(test, i == 0), c.When), c.Value})
		}
	}
	if len(cases) > MaxCases {
		return Outcome{}, ErrTooManyCases
	}
	return b.ofCases(cases, risk), nil
}

// pairs applies an operator to each case of one number with each of another.
func (b *Builder) pairs(left, right Outcome, apply func(left, right *Expr) *Expr) (cases []Case, err error) {
	if len(left.cases())*len(right.cases()) > MaxCases {
		return nil, ErrTooManyCases
	}
	for _, l := range left.cases() {
		for _, r := range right.cases() {
			cases = append(cases, Case{b.And(l.When, r.When), apply(l.Value, r.Value)})
		}
	}
	return cases, nil
}

// Compare applies Less or Equal.
func (b *Builder) Compare(left, right Outcome, test func(left, right *Expr) *Expr) (Outcome, error) {
	cases, err := b.pairs(left, right, test)
	if err != nil {
		return Outcome{}, err
	}
	return b.ofTruths(cases, b.All(left.Risk, right.Risk)), nil
}

// Calculate applies one of the operators from Add to Modulo.
func (b *Builder) Calculate(op template.Op, left, right Outcome) (Outcome, error) {
	if op == template.Divide || op == template.Modulo {
		right = b.require(right, func(divisor *Expr) template.Fault {
			return template.Fault{When: b.Equal(divisor, template.Constant(0)), Rule: "a divisor must not be 0"}
		})
	}
	cases, err := b.pairs(left, right, func(l, r *Expr) *Expr { return b.arithmetic(op, l, r) })
	if err != nil {
		return Outcome{}, err
	}
	if slices.ContainsFunc(cases, func(c Case) bool { return !b.Bounds(c.Value).Fits() }) {
		return Outcome{}, fmt.Errorf("this number could lie outside the limit of %d to %d", math.MinInt32, math.MaxInt32)
	}
	return b.ofCases(cases, b.All(left.Risk, right.Risk)), nil
}

// Within makes it a fault for a number to be outside a range. The subject is as in "the index of a".
func (b *Builder) Within(o Outcome, allowed template.Range, subject string) Outcome {
	return b.require(o, func(value *Expr) template.Fault {
		fault := template.Fault{When: b.Outside(value, allowed), Culprit: value}
		if fault.When.Op != template.False {
			fault.Rule = fmt.Sprintf("%s must be from %d to %d", subject, allowed.Min, allowed.Max)
		}
		return fault
	})
}

// require adds a fault for each value of a number, and leaves out the values that have it.
func (b *Builder) require(o Outcome, faultOf func(value *Expr) template.Fault) Outcome {
	cases := slices.Clone(o.cases())
	alternatives := make([]alternative, len(cases))
	for i, c := range cases {
		alternatives[i] = alternative{c.When, b.Fails(faultOf(c.Value))}
		cases[i].When = b.And(c.When, alternatives[i].Passable())
	}
	return b.ofCases(cases, b.All(o.Risk, b.oneOf(alternatives...)))
}

// Index reads an array, given its first cell and its length, at an index that is Within it.
func (b *Builder) Index(first template.Ref, length int, index Outcome) Outcome {
	cases := slices.Clone(index.cases())
	for i, c := range cases {
		cases[i].Value = b.Cell(first, length, c.Value)
	}
	if b.template.Vars[first.Var].Type.Kind == template.Bool {
		return b.ofTruths(cases, index.Risk)
	}
	return b.ofCases(cases, index.Risk)
}

// Stored returns a number as the value of an assignment, which may choose at its top.
func (b *Builder) Stored(o Outcome) Outcome {
	cases := o.cases()
	last := cases[len(cases)-1]
	value, later := last.Value, last.When
	for _, c := range slices.Backward(cases[:len(cases)-1]) {
		value, later = b.Ite(b.And(c.When, b.Or(b.Not(later), Star())), c.Value, value), b.Or(c.When, later)
	}
	return Outcome{Value: value, Risk: o.Risk}
}

// Settled returns a number that chooses nothing: one of its Cases where that is open, and elsewhere some other that is.
func (b *Builder) Settled(o Outcome, preferred int) Outcome {
	value := o.Cases[len(o.Cases)-1].Value
	for _, c := range slices.Backward(o.Cases[:len(o.Cases)-1]) {
		value = b.Ite(c.When, c.Value, value)
	}
	return Outcome{Value: b.Ite(o.Cases[preferred].When, o.Cases[preferred].Value, value), Risk: o.Risk}
}
