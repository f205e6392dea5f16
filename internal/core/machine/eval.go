package machine

import (
	"sync/atomic"

	"bboom/internal/core/template"
)

// Values is a set of truth values: the result of the paper's eval.
type Values uint8

// The non-empty sets.
const (
	Zero Values = 1 << iota
	One
	Either = Zero | One
)

func only(value bool) Values {
	if value {
		return One
	}
	return Zero
}

// Has reports whether value is in the set.
func (v Values) Has(value bool) bool { return v&only(value) != 0 }

func (v Values) negated() Values { return v>>1 | v&Zero<<1 }

// when returns result if value is in the set, and the empty set if not.
func (v Values) when(value bool, result Values) Values {
	if v.Has(value) {
		return result
	}
	return 0
}

func literal(op template.Op) Values {
	if op == template.Star {
		return Either
	}
	return only(op == template.True)
}

// context says whose variables an expression reads.
type context struct {
	before, after   *State
	active, passive ThreadID
	// imagined has the passive variables when passive is Nobody. Missing ones may be either.
	imagined map[template.Ref]Values
	// stop, if not nil, abandons the search for an imagined thread, which can be exponential.
	stop *atomic.Bool
}

func (c *context) read(ref template.Ref) Values {
	state, thread := c.before, c.active
	if ref.Primed {
		state = c.after
	}
	if ref.Passive {
		thread = c.passive
	}
	if thread != Nobody {
		return only(*state.at(thread, ref.Var))
	}
	if values, ok := c.imagined[ref]; ok {
		return values
	}
	return Either
}

// eval returns the values that e can have. Sets compose exactly, because each star is a choice of its own.
func (c *context) eval(e *template.Expr) Values {
	switch e.Op {
	case template.Read:
		return c.read(e.Ref)
	case template.Not:
		return c.eval(e.Args[0]).negated()
	case template.And, template.Or, template.Xor:
		result := c.eval(e.Args[0])
		for _, arg := range e.Args[1:] {
			result = combine(e.Op, result, c.eval(arg))
		}
		return result
	case template.Ite:
		cond := c.eval(e.Args[0])
		return cond.when(true, c.eval(e.Args[1])) | cond.when(false, c.eval(e.Args[2]))
	case template.Choose:
		positive, negative := c.eval(e.Args[0]), c.eval(e.Args[1])
		return positive.when(true, One) | positive.when(false, negative.when(true, Zero)|negative.when(false, Either))
	}
	return literal(e.Op)
}

func combine(op template.Op, left, right Values) Values {
	switch op {
	case template.And:
		return left.when(true, right) | left.when(false, Zero)
	case template.Or:
		return left.when(true, One) | left.when(false, right)
	}
	return left.when(true, right.negated()) | left.when(false, right)
}

// Eval returns the values that an unprimed expression can have. passive may be Nobody if e mentions none.
func Eval(e *template.Expr, s *State, active, passive ThreadID) Values {
	c := context{before: s, active: active, passive: passive}
	return c.eval(e)
}

// Fails reports whether a thread can now fail an assertion.
func (m Machine) Fails(s *State, thread ThreadID) bool {
	if !s.CanRun(thread) {
		return false
	}
	stmt := m.Stmt(s, thread)
	return stmt.Kind == template.Assert && Eval(stmt.Cond, s, thread, Nobody).Has(false)
}
