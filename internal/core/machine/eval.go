package machine

import (
	"bboom/internal/base/pace"
	"bboom/internal/core/template"
)

// context says whose variables an expression reads.
type context struct {
	*template.Template
	before, after   *State
	active, passive ThreadID
	// inProperty is whether a count includes the active thread.
	inProperty bool
	// imagined has the passive variables when passive is Nobody. Missing ones may have any value, and reading one sets guessed.
	imagined map[template.Ref]template.Value
	guessed  bool
	// stop, if not nil, abandons the search for an imagined thread, which can be exponential.
	stop *pace.Flag
}

func (c *context) read(ref template.Ref) (value template.Value, known bool) {
	state, thread := c.before, c.active
	if ref.Primed {
		state = c.after
	}
	if ref.Passive {
		thread = c.passive
	}
	if thread != Nobody || !ref.Passive {
		return *state.at(thread, ref.Var), true
	}
	value, known = c.imagined[ref]
	return value, known
}

// eval returns the values that a Boolean can have. Sets compose exactly, because each star is a choice of its own.
func (c *context) eval(e *template.Expr) Truths {
	switch e.Op {
	case template.Read:
		if value, known := c.read(e.Ref); known {
			return only(value != 0)
		}
		return Either
	case template.Not:
		return c.eval(e.Args[0]).negated()
	case template.And, template.Or, template.Xor:
		result := c.eval(e.Args[0])
		for _, arg := range e.Args[1:] {
			if e.Op == template.And && result == Zero || e.Op == template.Or && result == One {
				break
			}
			result = combine(e.Op, result, c.eval(arg))
		}
		return result
	case template.Ite:
		cond := c.eval(e.Args[0])
		return cond.when(true, c.eval(e.Args[1])) | cond.when(false, c.eval(e.Args[2]))
	case template.Choose:
		positive, negative := c.eval(e.Args[0]), c.eval(e.Args[1])
		return positive.when(true, One) | positive.when(false, negative.when(true, Zero)|negative.when(false, Either))
	case template.Equal, template.Less, template.Select:
		return c.test(e)
	case template.At:
		thread := c.active
		if e.Ref.Passive {
			thread = c.passive
		}
		return only(c.Regions[e.Number].Has(c.before.Threads[thread].PC))
	case template.Star:
		return Either
	}
	return only(e.Op == template.True)
}

func combine(op template.Op, left, right Truths) Truths {
	switch op {
	case template.And:
		return left.when(true, right) | left.when(false, Zero)
	case template.Or:
		return left.when(true, One) | left.when(false, right)
	}
	return left.when(true, right.negated()) | left.when(false, right)
}

// test evaluates a Boolean that depends on numbers.
func (c *context) test(e *template.Expr) Truths {
	outer := c.guessed
	c.guessed = false
	var result Truths
	switch e.Op {
	case template.Equal:
		result = only(c.number(e.Args[0]) == c.number(e.Args[1]))
	case template.Less:
		result = only(c.number(e.Args[0]) < c.number(e.Args[1]))
	default:
		result = c.eval(c.selected(e))
	}
	if c.guessed {
		result = Either
	}
	c.guessed = outer
	return result
}

func (c *context) selected(e *template.Expr) *template.Expr {
	cells := e.Args[1:]
	if index := c.number(e.Args[0]); index >= 0 && index < int64(len(cells)) {
		return cells[index]
	}
	return cells[0]
}

// number evaluates a number that chooses nothing.
func (c *context) number(e *template.Expr) int64 {
	switch e.Op {
	case template.Number:
		return int64(e.Number)
	case template.Read:
		value, known := c.read(e.Ref)
		c.guessed = c.guessed || !known
		return int64(value)
	case template.Select:
		return c.number(c.selected(e))
	case template.Count:
		return c.count(e.Args[0])
	case template.Ite:
		cond := c.eval(e.Args[0])
		c.guessed = c.guessed || cond == Either
		if cond == One {
			return c.number(e.Args[1])
		}
		return c.number(e.Args[2])
	}
	return template.Arithmetic(e.Op, c.number(e.Args[0]), c.number(e.Args[1]))
}

func (c *context) count(holds *template.Expr) (threads int64) {
	passive, leftOut := c.passive, c.active
	if c.inProperty {
		leftOut = Nobody
	}
	for c.passive = c.before.nextPassive(Nobody, leftOut); c.passive != Nobody; c.passive = c.before.nextPassive(c.passive, leftOut) {
		if c.eval(holds) == One {
			threads++
		}
	}
	c.passive = passive
	return threads
}

// appendValues appends what the value of an assignment can be, in no order.
func (c *context) appendValues(list []template.Range, e *template.Expr, of *template.Type) []template.Range {
	switch {
	case of.Kind == template.Bool:
		truths := c.eval(e)
		return append(list, template.Range{Min: template.Truth(truths == One), Max: template.Truth(truths != Zero)})
	case e.Op == template.Star:
		return append(list, of.Range)
	case e.Op != template.Ite:
		return append(list, template.Only(template.Value(c.number(e))))
	}
	cond := c.eval(e.Args[0])
	if cond.Has(true) {
		list = c.appendValues(list, e.Args[1], of)
	}
	if cond.Has(false) {
		list = c.appendValues(list, e.Args[2], of)
	}
	return list
}

func (c *context) possible(target template.Var, e *template.Expr) Possible {
	return tidied(c.appendValues(nil, e, c.Vars[target].Type))
}

// Eval returns the values that an unprimed Boolean of a statement can have. passive may be Nobody if e mentions none.
func (m Machine) Eval(e *template.Expr, s *State, active, passive ThreadID) Truths {
	c := context{Template: m.Template, before: s, active: active, passive: passive}
	return c.eval(e)
}

// Holds evaluates a part of a property for a thread, which is Nobody for an invariant.
func (m Machine) Holds(e *template.Expr, s *State, thread ThreadID) bool {
	c := context{Template: m.Template, before: s, active: thread, passive: Nobody, inProperty: true}
	return c.eval(e) == One
}
