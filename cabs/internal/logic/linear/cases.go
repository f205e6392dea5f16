package linear

import (
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
)

// Case is a System in which terms have values. Where a term is linear only
// piece by piece, as at a condition or at an overflow, the case takes one
// piece and leaves the others to further cases: see Split.
type Case struct {
	System
	residues map[*term.Term]Form // equal to the terms modulo their widths
	truths   map[*term.Term]bool
	applied  []application
	contents map[*term.Term]Interval

	isPiece bool   // of a Split
	choices []bool // those to repeat, and then those made
	made    int
}

// function reads an array, or else divides by a constant.
type function struct {
	array   *term.Term
	divisor Rat
}

type application struct {
	function
	argument, value Form
}

// NewCase returns the case that has no constraint. Until Split, it can give values only to variables, and to cells at variables.
func NewCase() *Case {
	return &Case{residues: map[*term.Term]Form{}, truths: map[*term.Term]bool{}, contents: map[*term.Term]Interval{}}
}

// maxChoices bounds the choices that values are worth. Later ones are any values.
const maxChoices = 9

// Split calls visit for copies of c that together cover it, until visit returns false.
// Each call must ask for the same terms, as long as it gets the same answers.
func (c *Case) Split(visit func(*Case) bool) {
	for choices := []bool(nil); ; {
		piece := &Case{
			System: c.clone(), residues: maps.Clone(c.residues), truths: maps.Clone(c.truths), applied: slices.Clip(c.applied),
			contents: c.contents, isPiece: true, choices: choices,
		}
		if !visit(piece) {
			return
		}
		choices = piece.choices
		for len(choices) > 0 && !choices[len(choices)-1] {
			choices = choices[:len(choices)-1]
		}
		if len(choices) == 0 {
			return
		}
		choices[len(choices)-1] = false
	}
}

// choose returns true in this case and false in a later one, if both can be.
func (c *Case) choose(canBeTrue, canBeFalse bool) bool {
	if !canBeTrue || !canBeFalse {
		return canBeTrue
	}
	if !c.isPiece {
		panic("linear: a choice before Split, which no other case would make up for")
	}
	if c.made == len(c.choices) {
		c.choices = append(c.choices, true)
	}
	c.made++
	return c.choices[c.made-1]
}

// test is a comparison: of a form with zero, for equality or else for being less.
type test struct {
	form     Form
	equality bool
}

var negative, positive, nonNegative, zero = AtMost(minusOne), AtLeast(one), AtLeast(Rat{}), Exactly(Rat{})

func (c *Case) decide(t test) bool {
	var canBeTrue, canBeFalse bool
	if t.equality {
		canBeTrue = c.allows(t.form, zero)
		canBeFalse = !canBeTrue || c.allows(t.form, positive) || c.allows(t.form, negative)
	} else {
		canBeTrue = c.allows(t.form, negative)
		canBeFalse = !canBeTrue || c.allows(t.form, nonNegative)
	}
	outcome := c.choose(canBeTrue, canBeFalse)
	if canBeTrue && canBeFalse {
		c.impose(t, outcome)
	}
	return outcome
}

func (c *Case) impose(t test, outcome bool) {
	switch {
	case t.equality && outcome:
		c.Require(t.form, zero)
	case t.equality && !c.allows(t.form, negative):
		c.Require(t.form, positive)
	case t.equality && !c.allows(t.form, positive):
		c.Require(t.form, negative)
	case t.equality:
		c.RequireNonZero(t.form)
	case outcome:
		c.Require(t.form, negative)
	default:
		c.Require(t.form, nonNegative)
	}
}

// Holds returns the value of a condition.
func (c *Case) Holds(condition *term.Term) bool {
	holds, known := c.truths[condition]
	if known {
		return holds
	}
	switch args := condition.Args(); {
	case condition.IsConst():
		return condition == term.True
	case condition.Op() == term.OpVar:
		holds = c.choose(!c.impossible, true)
	case condition.Op() == term.OpNot:
		return !c.Holds(args[0])
	case condition.Op() == term.OpAnd:
		holds = c.Holds(args[0]) && c.Holds(args[1])
	case condition.Op() == term.OpOr:
		holds = c.Holds(args[0]) || c.Holds(args[1])
	case args[0].Sort() == term.Bool:
		holds = c.Holds(args[0]) == c.Holds(args[1])
	default:
		holds = c.decide(c.comparison(condition))
	}
	c.truths[condition] = holds
	return holds
}

// Assume adds conditions, and reports whether they may hold.
func (c *Case) Assume(conditions ...*term.Term) bool {
	for _, condition := range conditions {
		c.assume(condition, true)
	}
	return c.allows(Form{}, Interval{})
}

func (c *Case) assume(condition *term.Term, value bool) {
	_, known := c.truths[condition]
	switch op, args := condition.Op(), condition.Args(); {
	case c.impossible:
	case op == term.OpNot:
		c.assume(args[0], !value)
	case op == term.OpAnd && value, op == term.OpOr && !value:
		c.assume(args[0], value)
		c.assume(args[1], value)
	case op == term.OpAnd, op == term.OpOr:
		if c.Holds(args[0]) != value {
			c.assume(args[1], value)
		}
	case !known && len(args) > 0 && args[0].Sort() != term.Bool:
		c.impose(c.comparison(condition), value)
		c.truths[condition] = value
	case c.Holds(condition) != value:
		c.impossible = true
	}
}

func (c *Case) comparison(atom *term.Term) test {
	a, b := atom.Arg(0), atom.Arg(1)
	signed := atom.Op() == term.OpSlt || atom.Op() == term.OpEq && looksSigned(a)
	return test{c.valueAs(a, signed).Minus(c.valueAs(b, signed)), atom.Op() == term.OpEq}
}

// looksSigned guesses the reading under which a term does not overflow. Either is right for an equation.
func looksSigned(t *term.Term) bool {
	switch t.Op() {
	case term.OpVar, term.OpConst:
		return t.Signed()
	case term.OpSignExt, term.OpZeroExt:
		return t.Op() == term.OpSignExt
	case term.OpIte:
		return looksSigned(t.Arg(1)) || looksSigned(t.Arg(2))
	}
	return looksSigned(t.Arg(0))
}
