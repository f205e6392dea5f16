package oracle

import (
	"math"

	"bboom/internal/base/report"
)

// view is all that the value of an expression depends on.
type view struct {
	*attempt
	scope *scope
	// now is the state that is read, and next the one that a prime selects.
	now, next *state
	// active has the plain locals, other has those in brackets, and subject is the thread of which at speaks.
	active, other, subject threadID
	// inProperty is whether count includes the active thread.
	inProperty bool
}

func truth(holds bool) value {
	if holds {
		return 1
	}
	return 0
}

func (v view) holds(e *expr) bool { return v.eval(e) != 0 }

func (v view) eval(e *expr) value {
	e, v.scope = v.scope.substitute(e)
	x := e.operands
	switch e.op {
	case numberOp:
		return e.number
	case starOp:
		return v.choose(0, 1)
	case nameOp, passiveOp:
		if known, isConstant := v.named[e.name]; isConstant {
			return known
		}
		where, _ := v.locate(e)
		return *v.now.cell(where)
	case primeOp:
		v.now = v.next
		return v.eval(x[0])
	case notOp:
		return truth(!v.holds(x[0]))
	case minusOp:
		return -v.eval(x[0])
	case "&&":
		return truth(v.holds(x[0]) && v.holds(x[1]))
	case "||":
		return truth(v.holds(x[0]) || v.holds(x[1]))
	case "->":
		return truth(!v.holds(x[0]) || v.holds(x[1]))
	case ternaryOp:
		if v.holds(x[0]) {
			return v.eval(x[1])
		}
		return v.eval(x[2])
	case chooseOp:
		yes, no := v.holds(x[0]), v.holds(x[1])
		return truth(yes || !no && v.choose(0, 1) == 1)
	case forallOp:
		return truth(!v.someInstanceIs(false, e))
	case existsOp:
		return truth(v.someInstanceIs(true, e))
	case atOp:
		return truth(v.now.threads[v.subject].place.atLabel(func(label string) bool { return label == e.name }))
	case countOp:
		return v.count(x[0])
	}
	return v.combine(v.eval(x[0]), e.op, v.eval(x[1]))
}

// combine applies an operator that needs both of its operands.
func (v view) combine(a value, op operator, b value) value {
	switch op {
	case "+":
		return a + b
	case "-":
		return a - b
	case "*":
		return a * b
	case "/":
		if !v.require(b != 0, report.Range) {
			return 0
		}
		return value(math.Floor(float64(a) / float64(b))) // exact, since the numbers are small
	case "%":
		return a - b*v.combine(a, "/", b)
	case "&":
		return a & b
	case "|":
		return a | b
	case "==", "<->":
		return truth(a == b)
	case "!=", "^":
		return truth(a != b)
	case "<":
		return truth(a < b)
	case "<=":
		return truth(a <= b)
	case ">":
		return truth(a > b)
	case ">=":
		return truth(a >= b)
	}
	panic("unknown operator " + op)
}

func (v view) someInstanceIs(wanted bool, quantifier *expr) bool {
	inner := v
	for i, last := v.eval(quantifier.operands[0]), v.eval(quantifier.operands[1]); i <= last; i++ {
		inner.scope = v.scope.withNumber(quantifier.name, i)
		if inner.holds(quantifier.operands[2]) == wanted {
			return true
		}
	}
	return false
}

func (v view) count(condition *expr) (total value) {
	needed := v.localsIn(condition, v.scope, passiveOp)
	inInvariant := v.active == nobody
	if inInvariant {
		needed = append(needed, v.localsIn(condition, v.scope, nameOp)...)
	}
	for i, t := range v.now.threads {
		id := threadID(i)
		if !t.live() || !t.hasAll(needed) || id == v.active && !v.inProperty {
			continue
		}
		counted := v
		counted.other, counted.subject = id, id
		if inInvariant {
			counted.active = id
		}
		total += counted.eval(condition)
	}
	return total
}

// localsIn lists the locals that e mentions in one form, plain or in brackets.
func (w *world) localsIn(e *expr, s *scope, form operator) (locals []string) {
	e, s = s.substitute(e)
	switch e.op {
	case nameOp, passiveOp:
		r := s.resolve(e)
		if _, isConstant := w.named[r.name]; r.form == form && !isConstant && w.sharedLayout[r.name].variable == nil {
			locals = []string{r.name}
		}
		if r.index != nil {
			locals = append(locals, w.localsIn(r.index, r.indexScope, form)...)
		}
		return locals
	case forallOp, existsOp:
		s = s.withNumber(e.name, 0)
	}
	for _, operand := range e.operands {
		locals = append(locals, w.localsIn(operand, s, form)...)
	}
	return locals
}

// locate finds the cell that e names.
func (v view) locate(e *expr) (cell, *dataType) {
	r, owner := v.scope.resolve(e), nobody
	found, isShared := v.sharedLayout[r.name]
	if !isShared {
		owner = v.active
		if r.form == passiveOp {
			owner = v.other
		}
		found = v.now.threads[owner].role.layout[r.name]
	}
	if r.index != nil {
		v.scope = r.indexScope
		if index := v.eval(r.index); v.require(0 <= index && index < found.length, report.Range) {
			found.offset += index
		}
	}
	return cell{owner, found.offset}, found.dataType
}

// stored evaluates the whole value that a variable is given. There, and in the branches of its ?:, a star is any value.
func (v view) stored(e *expr, t *dataType) value {
	e, v.scope = v.scope.substitute(e)
	switch {
	case e.op == starOp:
		return v.choose(t.min, t.max)
	case e.op != ternaryOp:
		return v.fitted(v.eval(e), t)
	case v.holds(e.operands[0]):
		return v.stored(e.operands[1], t)
	}
	return v.stored(e.operands[2], t)
}

func (v view) fitted(n value, t *dataType) value {
	v.require(t.min <= n && n <= t.max, report.Range)
	return n
}
